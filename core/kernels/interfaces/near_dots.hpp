// What Sc and the lipophilic potential ask about the dots near each of many points.
#pragma once

#include "interfaces/gaps.hpp"
#include "numeric/vectorised.hpp"
#include "spatial/point_grid.hpp"

namespace molpeel::interfaces {

using Dots = std::span<const PointGrid::Dot>;

inline Ball ball_around(Dots dots) {
    Bounds box{dots[0].point, dots[0].point};
    for (const auto& dot : dots) box = box.with(dot.point);
    const Vec3 centre = 0.5 * (box.low + box.high);
    double farthest = 0;
    for (const auto& dot : dots) farthest = std::max(farthest, norm2(dot.point - centre));
    return {centre, std::sqrt(farthest) + 1e-6};  // With room for rounding.
}

// The dots that may be the nearest, and under `limit` away, for some point in a ball.
inline Dots rivals_for(const PointGrid& grid, const Ball& ball, double limit,
                       std::vector<PointGrid::Dot>& room) {
    const PointGrid::Dot* near = grid.near(ball.centre, limit + ball.radius);
    if (!near) return {};
    const auto [centre, radius] = ball;
    const Vec3 known = near->point;
    const double to_known = norm2(known - centre);
    const double reach = std::min(std::sqrt(to_known) + radius, limit) + radius;
    std::size_t count = 0;
    grid.for_each_run(centre, reach, [&](Dots run) {
        room.resize(std::max(room.size(), count + run.size()));
        for (const auto& dot : run) {
            // To beat the known dot, the plane midway between them must not leave out the ball.
            const double distance2 = norm2(dot.point - centre);
            const double excess = std::max(distance2 - to_known, 0.0);
            room[count] = dot;
            count += (distance2 <= reach * reach) &
                     (excess * excess <= 4 * radius * radius * norm2(dot.point - known));
        }
    });
    return Dots(room).first(count);
}

// Enters the nearest rival of each point, for several points at a time.
inline void choose_nearest(Dots points, Dots rivals, double limit, Gaps& found) {
    constexpr std::size_t lanes = 8;
    for (std::size_t first = 0; first < points.size(); first += lanes) {
        const Dots some = points.subspan(first, std::min(lanes, points.size() - first));
        double x[lanes], y[lanes], z[lanes], least[lanes], best[lanes];
        for (std::size_t k = 0; k < lanes; ++k) {
            const Vec3& point = some[std::min(k, some.size() - 1)].point;
            x[k] = point.x, y[k] = point.y, z[k] = point.z;
            least[k] = limit * limit, best[k] = -1;
        }
        for (const auto& rival : rivals) {
            const double row = rival.row;
#pragma GCC unroll 1
            for (std::size_t k = 0; k < lanes; ++k) {
                const double distance2 = norm2(rival.point - Vec3{x[k], y[k], z[k]});
                const bool nearer = distance2 < least[k];
                best[k] = nearer ? row : best[k];
                least[k] = std::min(least[k], distance2);
            }
        }
        for (std::size_t k = 0; k < some.size(); ++k) {
            found.rows[some[k].row] = std::int32_t(best[k]);
            found.gaps[some[k].row] = best[k] < 0 ? limit : std::sqrt(least[k]);
        }
    }
}

// For each point, the nearest dot and its distance. Where none is under `limit`: -1 and `limit`.
inline Gaps nearest_dots(Job& job, std::span<const Vec3> dots, std::span<const Vec3> points,
                         double limit) {
    constexpr double edge = 1.2;  // Å. The points in a cell share one search.
    const PointGrid grid(dots, edge), asked(points, edge);
    Gaps found{std::vector<std::int32_t>(points.size()), std::vector<double>(points.size())};
    job.for_each_block("gaps", asked.cell_count(), 1024, [&](Block block) {
        std::vector<PointGrid::Dot> room;
        for (std::size_t k = block.begin; k < block.end; ++k) {
            const Dots cell = asked.in_cell(k);
            if (cell.empty()) continue;
            const Dots rivals = rivals_for(grid, ball_around(cell), limit, room);
            vectorised([&] { choose_nearest(cell, rivals, limit, found); });
        }
    });
    return found;
}

// At each point, the sum of weight × exp(−distance) over the centres within `reach`.
inline std::vector<double> decaying_sums(Job& job, std::span<const Vec3> centres,
                                         std::span<const double> weights,
                                         std::span<const Vec3> points, double reach) {
    const PointGrid grid(centres, reach / 2);
    std::vector<double> sums(points.size());
    job.for_each_block("lipophilicity", points.size(), 1024, [&](Block block) {
        for (std::size_t k = block.begin; k < block.end; ++k) {
            double sum = 0;
            grid.for_each_run(points[k], reach, [&](Dots run) {
                for (const auto& [centre, row] : run) {
                    const double distance2 = norm2(centre - points[k]);
                    if (distance2 <= reach * reach)
                        sum += weights[row] * std::exp(-std::sqrt(distance2));
                }
            });
            sums[k] = sum;
        }
    });
    return sums;
}

}  // namespace molpeel::interfaces
