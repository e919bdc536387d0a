// A watershed on a graph, whose basins are joined across high passes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "parallel/disjoint_sets.hpp"

namespace molpeel::pockets {

// Each node's basin, named by its least node. The edges come highest pass first. An edge joins two
// basins if its pass is at least `share` of the lower one's peak, so share 0 gives the components.
inline std::vector<std::int32_t> basins(std::span<const double> heights,
                                        std::span<const std::array<std::int32_t, 2>> edges,
                                        std::span<const double> passes, double share) {
    DisjointSets sets(heights.size());
    std::vector<double> peaks(heights.begin(), heights.end());
    for (std::size_t k = 0; k < edges.size(); ++k) {
        const int a = sets.root(edges[k][0]), b = sets.root(edges[k][1]);
        if (passes[k] < share * std::min(peaks[a], peaks[b])) continue;
        sets.join(a, b);
        peaks[a] = peaks[b] = std::max(peaks[a], peaks[b]);
    }
    std::vector<std::int32_t> roots(heights.size());
    for (std::size_t node = 0; node < roots.size(); ++node) roots[node] = sets.root(int(node));
    return roots;
}

}  // namespace molpeel::pockets
