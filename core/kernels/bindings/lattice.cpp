#include "bindings/binding.hpp"
#include "lattice/array_field.hpp"
#include "lattice/cleaning.hpp"

namespace molpeel::lattice {
namespace {

using Sites = nb::ndarray<const float, nb::shape<-1, -1, -1, 2>, nb::c_contig, nb::device::cpu>;
using Mask = nb::ndarray<bool, nb::ndim<4>, nb::c_contig, nb::device::cpu>;

template <class Array>
Cell shape_of(const Array& array) {
    return {int(array.shape(0)), int(array.shape(1)), int(array.shape(2))};
}

nb::tuple march_array(const Sites& values) {
    ArrayField field(values.data(), shape_of(values));
    auto triangles = run_job([&](Job& job) { return march(job, field.bricks(), field); });
    return nb::make_tuple(to_array<double>(std::move(field.vertices)),
                          to_array<std::int64_t>(std::move(field.ends)),
                          to_array<std::int32_t>(std::move(triangles)));
}

nb::tuple to_arrays(SurfaceMesh&& mesh) {
    return nb::make_tuple(
        to_array<double>(std::move(mesh.vertices)), to_array<double>(std::move(mesh.normals)),
        to_array<std::int32_t>(std::move(mesh.atoms)), to_array<std::int8_t>(std::move(mesh.kinds)),
        to_array<std::int32_t>(std::move(mesh.triangles)));
}

void mask(const Solvent& solvent, const Points& origin, double spacing, const Mask& out) {
    run_job([&](Job& job) {
        fill_mask(job, solvent, {view(origin)[0], spacing}, shape_of(out), int(out.shape(3)),
                  out.data());
    });
}

nb::tuple mesh(const Solvent& solvent, const Points& origin, double spacing, int cells,
               int bisections, bool cleaned) {
    return to_arrays(run_job([&](Job& job) {
        const Frame frame{view(origin)[0], spacing};
        SurfaceMesh made = march_solvent(job, solvent, frame, cells, bisections);
        if (cleaned && !clean(job, solvent, frame, made)) {
            throw InputError(
                "the mesh keeps thin triangles at this spacing; try a slightly smaller one");
        }
        give_kinds_to_triangles(job, made);
        return made;
    }));
}

}  // namespace
}  // namespace molpeel::lattice

MOLPEEL_KERNEL(lattice, module) {
    using namespace molpeel::lattice;
    module.def("march_array", &march_array);
    module.def("mask", &mask);
    module.def("mesh", &mesh);
}
