// Balls sorted into a sparse grid of cells, for neighbours.hpp to search.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"
#include "spatial/ball_tree.hpp"
#include "spatial/point_grid.hpp"

namespace molpeel {

// Fills four columns, `stride` apart, with x, y, z and the radius.
inline void copy_as_floats(std::span<const Ball> balls, Vec3 origin, float* columns,
                           std::size_t stride) {
    const auto copy = [&](float* __restrict x, float* __restrict y, float* __restrict z,
                          float* __restrict radii) {
        for (std::size_t k = 0; k < balls.size(); ++k) {
            x[k] = float(balls[k].centre.x - origin.x);
            y[k] = float(balls[k].centre.y - origin.y);
            z[k] = float(balls[k].centre.z - origin.z);
            radii[k] = float(balls[k].radius);
        }
    };
    copy(columns, columns + stride, columns + 2 * stride, columns + 3 * stride);
}

// Balls sorted by cell, then by position and radius. That order does not depend on the given one.
class CellGrid {
  public:
    CellGrid() = default;

    // Overlapping balls lie in the same cell or in adjacent ones.
    CellGrid(std::span<const Ball> given, Job& job);

    std::span<const Ball> balls() const { return balls_; }
    // The place of a ball among the given ones.
    int source(std::size_t ball) const { return source_[ball]; }

  private:
    friend class NeighbourFinder;
    static constexpr std::uint64_t row_step = 1ull << 21, layer_step = 1ull << 42;
    static constexpr double crowded = 6;  // Cells this many mean radii wide hold too many balls.

    // The first and one past the last ball in each of the nine rows of three cells around a cell.
    using Rows = std::array<std::pair<int, int>, 9>;

    // A cell is as wide as the largest ball. If a few are much larger than the rest, the rest get
    // finer cells of their own.
    struct FineCells {
        static constexpr int padding = 32;

        std::vector<int> large;      // The few.
        PointGrid small;             // The centres of the rest.
        double largest_small = 0;    // A radius, which tells the two apart.
        std::vector<int> ball_at;    // For each place in that grid.
        std::vector<float> columns;  // x, y, z and radius, each `stride` long.
        std::size_t stride;
        Vec3 origin;
        double slack;  // More than the floats lose.
    };

    void sort(std::span<const Ball> given, Job& job);
    bool set_large_balls_apart();
    Rows rows_around(std::size_t cell) const;

    double edge_ = 1e-6, mean_radius_ = 0;
    Buffer<Ball> balls_;
    Buffer<int> source_;
    std::vector<std::uint64_t> cells_;  // Those that hold a ball, ascending; and three past all.
    std::vector<int> starts_;           // Each one's first ball.
    // Where these cells do not serve, one of the two does.
    std::shared_ptr<const FineCells> fine_;
    BallTree tree_;
};

}  // namespace molpeel
