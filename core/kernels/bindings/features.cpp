#include "bindings/binding.hpp"
#include "features/curvature.hpp"
#include "features/polar.hpp"

using namespace molpeel;
using namespace molpeel::features;

namespace {

nb::object curvatures(Points points, Points normals, Column<double> areas, double scale) {
    return to_array<double>(run_job([&](Job& job) {
        return principal_curvatures(job, view(points), view(normals), view(areas), scale);
    }));
}

nb::tuple neighbourhoods(Points vertices, Points normals, Rows<std::int32_t, 3> triangles,
                         Column<std::int32_t> centres, double radius, std::size_t most) {
    Neighbourhoods found = run_job([&](Job& job) {
        return polar_neighbourhoods(job, view(vertices), view(normals), view(triangles),
                                    view(centres), radius, most);
    });
    return nb::make_tuple(to_array<std::int32_t>(std::move(found.counts)),
                          to_array<std::int32_t>(std::move(found.vertices)),
                          to_array<float>(std::move(found.distances)),
                          to_array<float>(std::move(found.angles)));
}

}  // namespace

MOLPEEL_KERNEL(features, module) {
    module.def("curvatures", &curvatures);
    module.def("neighbourhoods", &neighbourhoods);
}
