#include "sampling/sampling.hpp"

#include "bindings/binding.hpp"

namespace molpeel::sampling {
namespace {

template <auto sample>
nb::tuple bound(const Faces& faces, Rows<double, 3> centres, Column<double> radii,
                Column<bool> chosen, double fineness) {
    Samples found = run_job([&](Job& job) {
        return sample(job, faces, balls_of(centres, radii), view(chosen), fineness);
    });
    return nb::make_tuple(to_array<double>(std::move(found.points)),
                          to_array<double>(std::move(found.normals)),
                          to_array<std::int32_t>(std::move(found.atoms)),
                          to_array<std::int8_t>(std::move(found.kinds)),
                          to_array<std::int32_t>(std::move(found.segments)));
}

}  // namespace
}  // namespace molpeel::sampling

MOLPEEL_KERNEL(sampling, module) {
    using namespace molpeel::sampling;
    module.def("dots", &bound<dots>);
    module.def("wires", &bound<wires>);
}
