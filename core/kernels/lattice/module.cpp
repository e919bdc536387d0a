#include "common/binding.hpp"
#include "lattice/array_field.hpp"

namespace molpeel::lattice {
namespace {

using Sites = nb::ndarray<const float, nb::shape<-1, -1, -1, 2>, nb::c_contig, nb::device::cpu>;

nb::tuple march_array(const Sites& values) {
    ArrayField field(values.data(),
                     {int(values.shape(0)), int(values.shape(1)), int(values.shape(2))});
    auto triangles = run_job([&](Job& job) { return march(job, field.bricks(), field); });
    return nb::make_tuple(to_array<double>(std::move(field.vertices)),
                          to_array<std::int64_t>(std::move(field.ends)),
                          to_array<std::int32_t>(std::move(triangles)));
}

}  // namespace
}  // namespace molpeel::lattice

NB_MODULE(lattice, module) {
    using namespace molpeel::lattice;
    module.doc() = "Marching tetrahedra, and where the solvent is.";
    module.def("march_array", &march_array);
}
