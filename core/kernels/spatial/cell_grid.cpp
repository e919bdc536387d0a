#include "spatial/cell_grid.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

namespace molpeel {

CellGrid::CellGrid(std::span<const Ball> given, Job& job) {
    if (given.empty()) return;
    sort(given, job);
    if (!set_large_balls_apart() && edge_ > crowded * mean_radius_) tree_ = BallTree(balls_);
}

// Slabs of whole layers of cells are dealt out first, and then sorted in parallel.
void CellGrid::sort(std::span<const Ball> given, Job& job) {
    struct Entry {
        std::uint64_t cell;
        double x;
        int source;
    };

    Bounds box{given[0].centre, given[0].centre};
    double largest = 0, sum_of_radii = 0;
    for (const auto& [centre, radius] : given) {
        box = box.with(centre);
        largest = std::max(largest, radius);
        sum_of_radii += radius;
    }
    const Vec3 low = box.low, size = box.high - low;
    mean_radius_ = sum_of_radii / double(given.size());
    const double extent = std::max({size.x, size.y, size.z});
    // A cell's number has 21 bits an axis.
    edge_ = std::max({edge_, 2.00001 * largest, extent / 2'000'000});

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
        entries[ends[cells[k] / slab_step]++] = {cells[k], given[k].centre.x, k};

    const auto precedes = [&](const Entry& a, const Entry& b) {
        if (a.cell != b.cell) return a.cell < b.cell;
        if (a.x != b.x) return a.x < b.x;
        const Ball &p = given[a.source], &q = given[b.source];
        return std::tie(p.centre.y, p.centre.z, p.radius, a.source) <
               std::tie(q.centre.y, q.centre.z, q.radius, b.source);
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
    cells_.insert(cells_.end(), 3, std::numeric_limits<std::uint64_t>::max());
}

bool CellGrid::set_large_balls_apart() {
    constexpr std::size_t most_large = 32;  // Every search tries them all.
    constexpr double worth_it = 1.4;        // The ratio of the two kinds of cells' edges.
    if (balls_.size() < 8 * most_large || edge_ < worth_it * 2 * mean_radius_) return false;
    std::vector<double> radii;
    for (const Ball& ball : balls_) radii.push_back(ball.radius);
    std::ranges::nth_element(radii, radii.begin() + most_large, std::greater());
    if (edge_ < worth_it * 2 * radii[most_large]) return false;

    const auto fine = std::make_shared<FineCells>();
    std::vector<Vec3> centres;
    std::vector<int> numbers;
    double sum_of_radii = 0;
    for (int ball = 0; ball < int(balls_.size()); ++ball) {
        const auto& [centre, radius] = balls_[ball];
        const bool large = radius > 1.1 * radii[most_large];
        (large ? fine->large : numbers).push_back(ball);
        if (large) continue;
        centres.push_back(centre);
        fine->largest_small = std::max(fine->largest_small, radius);
        sum_of_radii += radius;
    }
    if (fine->largest_small == 0) return false;
    fine->small = PointGrid(centres, 2 * fine->largest_small);
    if (fine->small.edge() > crowded * sum_of_radii / double(centres.size())) return false;

    std::vector<Ball> small;
    double farthest = 0;
    fine->origin = centres[0];
    for (const auto& [centre, row] : fine->small.dots()) {
        fine->ball_at.push_back(numbers[row]);
        small.push_back(balls_[numbers[row]]);
        farthest = std::max(farthest, norm2(centre - fine->origin));
    }
    fine->slack = 1e-6 * (fine->small.edge() + std::sqrt(farthest));
    fine->stride = small.size() + FineCells::padding;
    fine->columns.resize(4 * fine->stride);
    copy_as_floats(small, fine->origin, fine->columns.data(), fine->stride);
    fine_ = fine;
    return true;
}

// Nine binary searches in step, by counting: each branch would be a toss-up.
CellGrid::Rows CellGrid::rows_around(std::size_t cell) const {
    std::array<std::uint64_t, 9> lowest;
    std::array<std::size_t, 9> firsts{};
    for (int row = 0; row < 9; ++row) {
        lowest[row] = cells_[cell] + (row % 3 - 1) * row_step + (row / 3 - 1) * layer_step - 1;
    }
    for (std::size_t left = cells_.size(); left > 1; left -= left / 2) {
        for (int row = 0; row < 9; ++row) {
            firsts[row] += left / 2 * (cells_[firsts[row] + left / 2 - 1] < lowest[row]);
        }
    }
    Rows rows;
    for (int row = 0; row < 9; ++row) {
        std::size_t last = firsts[row];
        for (int k = 0; k < 3; ++k) last += cells_[firsts[row] + k] <= lowest[row] + 2;
        rows[row] = {starts_[firsts[row]], starts_[last]};
    }
    return rows;
}

}  // namespace molpeel
