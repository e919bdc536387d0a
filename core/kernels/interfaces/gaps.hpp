// The nearest ball of another unit. SciPy's trees know neither radii nor units.
#pragma once

#include "parallel/job.hpp"
#include "spatial/ball_tree.hpp"

namespace molpeel::interfaces {

struct Gaps {
    std::vector<std::int32_t> rows;
    std::vector<double> gaps;
};

// For each point, the nearest ball that is not of that point's unit, and the gap to its surface.
// The tree's groups are the units. Where no gap is under `limit`, they are -1 and `limit`.
inline Gaps find_gaps(Job& job, const BallTree& tree, std::span<const Vec3> points,
                      std::span<const std::int32_t> units, double limit) {
    Gaps found{std::vector<std::int32_t>(points.size()), std::vector<double>(points.size())};
    job.for_each_block("gaps", points.size(), 1024, [&](Block block) {
        BallTree::Nearest last;  // Points come in spatial order.
        for (std::size_t k = block.begin; k < block.end; ++k) {
            last = tree.nearest(points[k], limit, units[k], last);
            found.rows[k] = last.number;
            found.gaps[k] = last.gap;
        }
    });
    return found;
}

}  // namespace molpeel::interfaces
