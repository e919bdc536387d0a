#include "bindings/binding.hpp"
#include "pockets/basins.hpp"
#include "pockets/network.hpp"
#include "pockets/surroundings.hpp"

using namespace molpeel;
using namespace molpeel::pockets;

MOLPEEL_KERNEL(pockets, module) {
    module.def("network",
               [](Points xyz, Column<double> radii, double probe, double least, double large) {
                   Network network = run_job([&](Job& job) {
                       return build_network(view(xyz), view(radii), {probe, least, large}, job);
                   });
                   return nb::make_tuple(to_array<double>(std::move(network.nodes)),
                                         to_array<std::int32_t>(std::move(network.atoms)),
                                         to_array<std::int32_t>(std::move(network.edges)),
                                         to_array<double>(std::move(network.necks)),
                                         to_array<double>(std::move(network.stops)),
                                         to_array<std::int32_t>(std::move(network.stop_places)));
               });

    module.def("basins", [](Column<double> heights, Rows<std::int32_t, 2> edges,
                            Column<double> passes, double share) {
        const auto* pairs = reinterpret_cast<const pockets::Pair*>(edges.data());
        return to_array<std::int32_t>(run_job([&](Job&) {
            return basins(view(heights), {pairs, edges.shape(0)}, view(passes), share);
        }));
    });

    module.def("nearest", [](Points points, Rows<double, 4> balls) {
        std::vector<double> gaps(points.shape(0));
        std::vector<std::int32_t> numbers(points.shape(0));
        run_job([&](Job& job) {
            const std::span given(reinterpret_cast<const Ball*>(balls.data()), balls.shape(0));
            find_nearest(view(points), given, gaps, numbers, job);
        });
        return nb::make_tuple(to_array<double>(std::move(gaps)),
                              to_array<std::int32_t>(std::move(numbers)));
    });

    module.def(
        "fading_sums", [](Points points, Points sources, Rows<double, -1> values, double reach) {
            return to_array<double>(run_job([&](Job& job) {
                return fading_sums(view(points), view(sources), {values.data(), values.size()},
                                   values.shape(1), reach, job);
            }));
        });
}
