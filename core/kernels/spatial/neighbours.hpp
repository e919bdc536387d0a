// Which balls overlap, for every ball in turn. Balls of like size are sorted into a sparse grid of
// cells, where one pass of vector instructions does it. Otherwise the question goes to a BallTree.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "numeric/vector.hpp"
#include "numeric/vectorised.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"
#include "spatial/ball_tree.hpp"

namespace molpeel {

constexpr std::size_t most_neighbours = 30'000;

// Balls sorted by cell, then by position and radius. That order does not depend on the given one.
class CellGrid {
  public:
    CellGrid() = default;

    // Overlapping balls lie in the same cell or in adjacent ones.
    CellGrid(std::span<const Ball> given, Job& job) {
        if (given.empty()) return;
        Vec3 low = given[0].centre;
        double extent = 0, sum_of_radii = 0;
        for (const auto& [centre, radius] : given) {
            low = {std::min(low.x, centre.x), std::min(low.y, centre.y), std::min(low.z, centre.z)};
            edge_ = std::max(edge_, 2.00001 * radius);
            sum_of_radii += radius;
        }
        for (const Ball& ball : given) {
            const Vec3 offset = ball.centre - low;
            extent = std::max({extent, offset.x, offset.y, offset.z});
        }
        edge_ = std::max(edge_, extent / 2'000'000);  // A cell's number has 21 bits an axis.
        sort(given, low, extent, job);
        // A cell is as wide as the largest ball. Past this, it holds too many of the others.
        if (edge_ > 6 * sum_of_radii / double(given.size())) tree_ = BallTree(balls_);
    }

    std::span<const Ball> balls() const { return balls_; }
    // The place of a ball among the given ones.
    int source(std::size_t ball) const { return source_[ball]; }

  private:
    friend class NeighbourFinder;
    static constexpr std::uint64_t row_step = 1ull << 21, layer_step = 1ull << 42;

    struct Entry {
        std::uint64_t cell;
        int source;
    };

    // Slabs of whole layers of cells are dealt out first, and then sorted in parallel.
    void sort(std::span<const Ball> given, const Vec3& low, double extent, Job& job) {
        constexpr int slabs = 256;
        const std::uint64_t slab_step = (1 + std::uint64_t(extent / edge_) / slabs) * layer_step;
        Buffer<std::uint64_t> cells(given.size());
        std::array<int, slabs + 4> ends{};  // With room for the border and for rounding.
        for (std::size_t k = 0; k < given.size(); ++k) {
            const Vec3 place = (given[k].centre - low) / edge_ + Vec3{1, 1, 1};
            cells[k] = int(place.x) + int(place.y) * row_step + int(place.z) * layer_step;
            ++ends[cells[k] / slab_step + 1];
        }
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        Buffer<Entry> entries(given.size());
        for (int k = 0; k < int(given.size()); ++k)
            entries[ends[cells[k] / slab_step]++] = {cells[k], k};

        const auto precedes = [&](const Entry& a, const Entry& b) {
            if (a.cell != b.cell) return a.cell < b.cell;
            const Ball &p = given[a.source], &q = given[b.source];
            return std::tie(p.centre.x, p.centre.y, p.centre.z, p.radius, a.source) <
                   std::tie(q.centre.x, q.centre.y, q.centre.z, q.radius, b.source);
        };
        balls_.resize(given.size());
        source_.resize(given.size());
        // A short sort is not worth waking a thread.
        const std::size_t slabs_per_block = given.size() < 1000 ? ends.size() : 1;
        job.for_each_block(Job::unreported, ends.size(), slabs_per_block, [&](Block block) {
            const int first = block.begin ? ends[block.begin - 1] : 0, last = ends[block.end - 1];
            std::sort(entries.begin() + first, entries.begin() + last, precedes);
            for (int k = first; k < last; ++k) balls_[k] = given[source_[k] = entries[k].source];
        });
        for (std::size_t k = 0; k < given.size(); ++k) {
            if (k > 0 && entries[k].cell == cells_.back()) continue;
            cells_.push_back(entries[k].cell);
            starts_.push_back(int(k));
        }
        starts_.push_back(int(given.size()));
    }

    double edge_ = 1e-6;
    Buffer<Ball> balls_;
    Buffer<int> source_;
    std::vector<std::uint64_t> cells_;  // Those that hold a ball, ascending.
    std::vector<int> starts_;           // Each one's first ball.
    BallTree tree_;                     // Empty where the cells serve.
};

inline void copy_as_floats(std::span<const Ball> balls, Vec3 origin, float* __restrict x,
                           float* __restrict y, float* __restrict z, float* __restrict radii) {
    for (std::size_t k = 0; k < balls.size(); ++k) {
        x[k] = float(balls[k].centre.x - origin.x);
        y[k] = float(balls[k].centre.y - origin.y);
        z[k] = float(balls[k].centre.z - origin.z);
        radii[k] = float(balls[k].radius);
    }
}

inline void mark_overlaps(const float* __restrict columns, std::size_t stride, std::size_t count,
                          Vector<float> centre, float radius, std::uint8_t* __restrict marks) {
    for (std::size_t k = 0; k < padded(count, 64); ++k) {
        const Vector<float> other{columns[k], columns[stride + k], columns[2 * stride + k]};
        const float reach = radius + columns[3 * stride + k];
        marks[k] = norm2(other - centre) < reach * reach;
    }
}

// One thread's way into a grid. It is fastest when asked about the balls in their order.
class NeighbourFinder {
  public:
    explicit NeighbourFinder(const CellGrid& grid) : grid_(grid) {}

    // Every other ball that overlaps this one, ascending, and perhaps some that nearly do.
    // The answer holds until the next call.
    std::span<const int> around(int ball) {
        const std::size_t count = grid_.tree_.empty()
                                      ? vectorised([&] { return find_in_cells(ball); })
                                      : find_in_tree(ball);
        if (count > most_neighbours) {
            throw InputError("one atom or probe overlaps " + std::to_string(count) +
                             " others, and the limit is " + std::to_string(most_neighbours) +
                             "; check that the coordinates are in Å, or use a smaller probe");
        }
        return {found_.data(), count};
    }

  private:
    // More than floats lose in one cell.
    double slack() const { return 1e-6 * grid_.edge_; }

    std::size_t find_in_tree(int ball) {
        const auto& [centre, radius] = grid_.balls_[ball];
        found_.clear();
        grid_.tree_.for_each({centre, radius + slack()}, [&](int other) {
            if (other != ball) found_.push_back(other);
        });
        std::ranges::sort(found_);
        return found_.size();
    }

    std::size_t find_in_cells(int ball) {
        if (ball < home_begin_ || ball >= home_end_) move_to_cell_of(ball);
        const auto& [centre, radius] = grid_.balls_[ball];
        mark_overlaps(columns_.data(), marks_.size(), nearby_.size(),
                      (centre - origin_).as<float>(), float(radius) + float(slack()),
                      marks_.data());
        marks_[home_offset_ + ball] = 0;
        std::size_t count = 0;
        for (std::size_t first = 0; first < nearby_.size(); first += 64) {
            for (std::uint64_t bits = packed(&marks_[first]); bits; bits &= bits - 1) {
                found_[count++] = nearby_[first + std::countr_zero(bits)];
            }
        }
        return count;
    }

    static std::uint64_t packed(const std::uint8_t* marks) {
        static_assert(std::endian::native == std::endian::little);
        std::uint64_t bits = 0, eight;
        for (int k = 0; k < 64; k += 8) {
            std::memcpy(&eight, marks + k, 8);
            bits |= (eight * 0x0102040810204080 >> 56) << k;
        }
        return bits;
    }

    // Copies the balls of the 27 cells around into columns of floats.
    void move_to_cell_of(int ball) {
        const auto& cells = grid_.cells_;
        const auto& starts = grid_.starts_;
        const auto home = std::ranges::upper_bound(starts, ball) - starts.begin() - 1;
        home_begin_ = starts[home];
        home_end_ = starts[home + 1];
        origin_ = grid_.balls_[home_begin_].centre;
        nearby_.clear();
        std::array<std::pair<int, int>, 9> rows;
        for (int row = 0; row < 9; ++row) {
            const std::uint64_t middle = cells[home] + (row % 3 - 1) * CellGrid::row_step +
                                         (row / 3 - 1) * CellGrid::layer_step;
            std::size_t first = std::ranges::lower_bound(cells, middle - 1) - cells.begin();
            std::size_t last = first;
            while (last < cells.size() && cells[last] <= middle + 1) ++last;
            rows[row] = {starts[first], starts[last]};
            const int offset = int(nearby_.size()) - starts[first];
            if (row == 4) home_offset_ = offset;
            nearby_.resize(offset + starts[last]);
            for (int k = starts[first]; k < starts[last]; ++k) nearby_[offset + k] = k;
        }
        const std::size_t stride = padded(nearby_.size(), 64);
        marks_.resize(stride);
        found_.resize(stride);
        columns_.resize(4 * stride);
        for (std::size_t k = nearby_.size(); k < stride; ++k) {
            columns_[k] = 1e15f;  // Padding that nothing overlaps.
            columns_[stride + k] = columns_[2 * stride + k] = columns_[3 * stride + k] = 0;
        }
        float* column = columns_.data();
        for (const auto& [first, last] : rows) {
            copy_as_floats(grid_.balls().subspan(first, last - first), origin_, column,
                           column + stride, column + 2 * stride, column + 3 * stride);
            column += last - first;
        }
    }

    const CellGrid& grid_;
    int home_begin_ = 0, home_end_ = 0, home_offset_ = 0;
    Vec3 origin_{};
    Buffer<int> nearby_, found_;
    Buffer<float> columns_;
    Buffer<std::uint8_t> marks_;
};

}  // namespace molpeel
