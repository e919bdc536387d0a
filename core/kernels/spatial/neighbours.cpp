#include "spatial/neighbours.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <string>

#include "numeric/vectorised.hpp"

namespace molpeel {
namespace {

constexpr auto single_bits = [] {
    std::array<std::uint32_t, 32> bits{};
    for (int k = 0; k < 32; ++k) bits[k] = 1u << k;
    return bits;
}();

// A bit for each of the next 32 balls of the columns, which is set if it overlaps the given one.
MOLPEEL_INLINE std::uint32_t overlaps(const float* columns, std::size_t stride,
                                      Vector<float> centre, float radius) {
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < 32; ++k) {
        const Vector<float> other{columns[k], columns[stride + k], columns[2 * stride + k]};
        const float reach = radius + columns[3 * stride + k];
        // All ones or none, since GCC makes no vectors of a choice here.
        const std::uint32_t mask = 0 - std::uint32_t(norm2(other - centre) < reach * reach);
        bits |= single_bits[k] & mask;
    }
    return bits;
}

// Appends the balls whose bits are set, but for one. It may write one item past those.
MOLPEEL_INLINE int* append(std::uint64_t bits, const int* balls, int left_out, int* end) {
    for (; bits; bits &= bits - 1) {
        *end = balls[std::countr_zero(bits)];
        end += *end != left_out;
    }
    return end;
}

// Counting the smaller ones is quicker than sorting a short list. It writes padding after `given`.
MOLPEEL_INLINE void copy_sorted(int* given, std::size_t count, int* sorted) {
    if (count > 200) return std::sort(sorted, std::copy_n(given, count, sorted));
    std::fill_n(given + count, 8, std::numeric_limits<int>::max());
    for (std::size_t first = 0; first < count; first += 8) {
        std::array<int, 8> places{};
        for (std::size_t k = 0; k < count; ++k) {
            MOLPEEL_LANES
            for (int lane = 0; lane < 8; ++lane) places[lane] += given[k] < given[first + lane];
        }
        for (int lane = 0; lane < 8; ++lane) sorted[places[lane]] = given[first + lane];
    }
}

}  // namespace

// Copies the balls of the 27 cells around into columns of floats.
MOLPEEL_INLINE void NeighbourFinder::move_to_cell_of(int ball) {
    const auto& starts = grid_.starts_;
    const bool is_next = ball == home_end_;
    home_ = is_next ? home_ + 1 : int(std::ranges::upper_bound(starts, ball) - starts.begin()) - 1;
    home_begin_ = starts[home_];
    home_end_ = starts[home_ + 1];
    origin_ = grid_.balls_[home_begin_].centre;
    const CellGrid::Rows rows = grid_.rows_around(home_);
    std::size_t count = 0;
    for (const auto& [first, last] : rows) count += last - first;
    const std::size_t stride = padded(count, 64);
    nearby_.resize(stride);
    columns_.resize(4 * stride);
    // The last of these are padding, which nothing overlaps.
    for (int column = 0; column < 4; ++column) {
        std::fill_n(&columns_[(column + 1) * stride - 64], 64, column == 0 ? 1e15f : 0.0f);
    }
    std::size_t place = 0;
    for (const auto& [first, last] : rows) {
        std::iota(nearby_.data() + place, nearby_.data() + place + (last - first), first);
        copy_as_floats(grid_.balls().subspan(first, last - first), origin_, columns_.data() + place,
                       stride);
        place += last - first;
    }
}

MOLPEEL_INLINE std::size_t NeighbourFinder::find_in_cells(int ball) {
    if (ball < home_begin_ || ball >= home_end_) move_to_cell_of(ball);
    const std::size_t stride = nearby_.size();
    if (found_.size() < stride) found_.resize(stride);
    const Vector<float> centre = (grid_.balls_[ball].centre - origin_).as<float>();
    const float radius = float(grid_.balls_[ball].radius) + float(slack());
    int* end = found_.data();
    for (std::size_t first = 0; first < stride; first += 64) {
        const std::uint64_t low = overlaps(&columns_[first], stride, centre, radius);
        const std::uint64_t high = overlaps(&columns_[first + 32], stride, centre, radius);
        end = append(low | high << 32, &nearby_[first], ball, end);
    }
    return end - found_.data();
}

MOLPEEL_INLINE std::size_t NeighbourFinder::find_in_fine_cells(int ball) {
    const CellGrid::FineCells& fine = *grid_.fine_;
    const Ball own = grid_.balls_[ball];
    const Vector<float> centre = (own.centre - fine.origin).as<float>();
    const float radius = float(own.radius + fine.slack);
    std::size_t count = 0;
    const auto make_room = [&](std::size_t more) {
        const std::size_t room = count + more + 8;
        if (unsorted_.size() < room) unsorted_.resize(2 * room);
        if (found_.size() < room) found_.resize(2 * room);
    };
    const double farthest = own.radius + fine.largest_small + fine.slack;
    fine.small.for_each_run(own.centre, farthest, [&](std::span<const PointGrid::Dot> run) {
        make_room(run.size());
        const std::size_t first = run.data() - fine.small.dots().data(), last = first + run.size();
        for (std::size_t place = first; place < last; place += 32) {
            const std::uint64_t in_run =
                (std::uint64_t(1) << std::min<std::size_t>(last - place, 32)) - 1;
            const std::uint64_t bits = overlaps(&fine.columns[place], fine.stride, centre, radius);
            count = append(bits & in_run, &fine.ball_at[place], ball, &unsorted_[count]) -
                    unsorted_.data();
        }
    });
    make_room(fine.large.size());
    for (const int large : fine.large) {
        const double reach = own.radius + grid_.balls_[large].radius + slack();
        if (norm2(grid_.balls_[large].centre - own.centre) < reach * reach)
            unsorted_[count++] = large;
    }
    copy_sorted(unsorted_.data(), count, found_.data());
    return count;
}

std::size_t NeighbourFinder::find_in_tree(int ball) {
    const auto& [centre, radius] = grid_.balls_[ball];
    found_.clear();
    grid_.tree_.for_each({centre, radius + slack()}, [&](int other) {
        if (other != ball) found_.push_back(other);
    });
    std::ranges::sort(found_);
    return found_.size();
}

std::span<const int> NeighbourFinder::around(int ball) {
    std::size_t count;
    if (!grid_.tree_.empty()) {
        count = find_in_tree(ball);
    } else if (grid_.fine_ && grid_.balls_[ball].radius <= grid_.fine_->largest_small) {
        count = widely_vectorised([&] { return find_in_fine_cells(ball); });
    } else {
        count = widely_vectorised([&] { return find_in_cells(ball); });
    }
    if (count > most_neighbours) {
        throw InputError("one atom or probe overlaps " + std::to_string(count) +
                         " others, and the limit is " + std::to_string(most_neighbours) +
                         "; check that the coordinates are in Å, or use a smaller probe");
    }
    return {found_.data(), count};
}

}  // namespace molpeel
