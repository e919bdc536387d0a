#include "bindings/binding.hpp"
#include "maps/carve.hpp"
#include "maps/equal_area.hpp"
#include "maps/locate.hpp"

using namespace molpeel;
using namespace molpeel::maps;

namespace {

using Triangles = Rows<int, 3>;
using Lattice =
    nb::ndarray<const std::uint16_t, nb::shape<-1, -1, -1, 2>, nb::c_contig, nb::device::cpu>;

}  // namespace

MOLPEEL_KERNEL(maps, module) {
    module.def("carve", [](Lattice openness) {
        const std::array shape{openness.shape(0), openness.shape(1), openness.shape(2)};
        return to_array<std::uint8_t>(run_job(
            [&](Job& job) { return carve({openness.data(), openness.size()}, shape, job); }));
    });
    module.def("map_equal_area", [](Points vertices, Triangles triangles) {
        return to_array<double>(run_job(
            [&](Job& job) { return map_equal_area(view(vertices), view(triangles), job); }));
    });
    module.def("locate", [](Points points, Triangles triangles, Triangles beyond, Points wanted) {
        Located found = run_job([&](Job& job) {
            return locate(view(points), view(triangles), view(beyond), view(wanted), job);
        });
        return nb::make_tuple(to_array<int>(std::move(found.triangles)),
                              to_array<double>(std::move(found.weights)));
    });
}
