#include "bindings/binding.hpp"
#include "maps/carve.hpp"
#include "maps/equal_area.hpp"
#include "maps/locate.hpp"
#include "maps/openness.hpp"

using namespace molpeel;
using namespace molpeel::maps;

namespace {

using Triangles = Rows<int, 3>;
using Lattice = nb::ndarray<const bool, nb::shape<-1, -1, -1, 2>, nb::c_contig, nb::device::cpu>;

}  // namespace

MOLPEEL_KERNEL(maps, module) {
    module.def("carve", [](Lattice empty) {
        const std::array shape{empty.shape(0), empty.shape(1), empty.shape(2)};
        return to_array<std::uint8_t>(run_job([&](Job& job) {
            return carve(openness_of({empty.data(), empty.size()}, shape, job), shape, job);
        }));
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
