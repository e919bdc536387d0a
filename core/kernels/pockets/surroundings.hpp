// What lies around points: the nearest ball, and sums over the neighbours.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "parallel/job.hpp"
#include "spatial/ball_tree.hpp"

namespace molpeel::pockets {

// For each point, the ball whose surface is nearest and the gap to it, which is negative inside.
inline void find_nearest(std::span<const Vec3> points, std::span<const Ball> balls,
                         std::span<double> gaps, std::span<std::int32_t> numbers, Job& job) {
    const BallTree tree(balls);
    job.for_each_block(Job::unreported, points.size(), 1024, [&](Block block) {
        for (std::size_t k = block.begin; k < block.end; ++k) {
            gaps[k] = std::numeric_limits<double>::infinity(), numbers[k] = -1;
            for (double reach = 2; numbers[k] < 0 && !tree.empty(); reach *= 1.5) {
                tree.for_each({points[k], reach}, [&](std::int32_t n) {
                    const double gap = norm(balls[n].centre - points[k]) - balls[n].radius;
                    if (gap < gaps[k]) gaps[k] = gap, numbers[k] = n;
                });
            }
        }
    });
}

// For each point, the sum over the sources within `reach` of their row of `values` times
// (1 − (distance / reach)²)². That weight fades smoothly, so no small move makes a sum jump.
std::vector<double> fading_sums(std::span<const Vec3> points, std::span<const Vec3> sources,
                                std::span<const double> values, std::size_t width, double reach,
                                Job& job);

}  // namespace molpeel::pockets
