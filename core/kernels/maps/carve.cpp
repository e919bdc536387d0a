#include "maps/carve.hpp"

#include <deque>

namespace molpeel::maps {
namespace {

// The 14 neighbours of a point, in halves of the cube's edge. They form a triangulated sphere.
constexpr int kNeighbours = 14;
constexpr int kSteps[kNeighbours][3] = {
    {2, 0, 0},  {-2, 0, 0}, {0, 2, 0},   {0, -2, 0}, {0, 0, 2},   {0, 0, -2},  {1, 1, 1},
    {1, 1, -1}, {1, -1, 1}, {1, -1, -1}, {-1, 1, 1}, {-1, 1, -1}, {-1, -1, 1}, {-1, -1, -1}};

// For each set of solid neighbours, whether removing the point keeps the topology: it does
// exactly when the solid neighbours are one patch and the empty ones another.
std::vector<bool> removable_patterns() {
    unsigned adjacent[kNeighbours] = {};
    for (int a = 0; a < kNeighbours; ++a) {
        for (int b = 0; b < kNeighbours; ++b) {
            int square = 0;
            for (int axis = 0; axis < 3; ++axis) {
                square += (kSteps[a][axis] - kSteps[b][axis]) * (kSteps[a][axis] - kSteps[b][axis]);
            }
            if (square <= 4) adjacent[a] |= 1u << b;
        }
    }
    const auto one_patch = [&](unsigned set) {
        unsigned reached = set & (~set + 1);
        for (unsigned last = 0; last != reached;) {
            last = reached;
            for (int a = 0; a < kNeighbours; ++a) {
                if (reached >> a & 1) reached |= adjacent[a] & set;
            }
        }
        return set != 0 && reached == set;
    };
    constexpr unsigned all = (1u << kNeighbours) - 1;
    std::vector<bool> removable(all + 1);
    for (unsigned set = 0; set <= all; ++set)
        removable[set] = one_patch(set) && one_patch(all ^ set);
    return removable;
}

}  // namespace

std::vector<std::uint8_t> carve(std::span<const std::uint16_t> openness,
                                std::array<std::size_t, 3> shape, Job& job) {
    static const std::vector<bool> removable = removable_patterns();
    const auto nx = std::ptrdiff_t(shape[0]), ny = std::ptrdiff_t(shape[1]);
    const auto nz = std::ptrdiff_t(shape[2]), all = 2 * nx * ny * nz;
    std::ptrdiff_t offsets[2][kNeighbours];
    for (int own = 0; own < 2; ++own) {
        for (int k = 0; k < kNeighbours; ++k) {
            const auto [x, y, z] = kSteps[k];
            const int other = (own + x) & 1;
            offsets[own][k] = ((own + x - other) * ny + own + y - other) * nz + z;
        }
    }

    // One queue for each openness. Ties go first in, first out, so fronts advance evenly.
    enum : std::uint8_t { kEmpty, kSolid, kQueued };
    std::vector<std::uint8_t> state(openness.size(), kEmpty);
    std::vector<std::deque<std::ptrdiff_t>> queues(std::ranges::max(openness) + 1u);
    std::size_t level = 0, removed = 0;
    const auto offer = [&](std::ptrdiff_t point) {
        if (state[point] != kSolid || openness[point] == 0) return;
        state[point] = kQueued;
        queues[openness[point]].push_back(point);
        level = std::max<std::size_t>(level, openness[point]);
    };
    for (std::ptrdiff_t point = 0; point < all; ++point) {
        const std::ptrdiff_t cube = point / 2, x = cube / (ny * nz), y = cube / nz % ny,
                             z = cube % nz;
        const std::ptrdiff_t inset = std::min({x, y, z, nx - 1 - x, ny - 1 - y, nz - 1 - z});
        if (inset > 0) state[point] = kSolid;
        if (inset == 1) offer(point);
    }
    while (level > 0) {
        if (queues[level].empty()) {
            --level;
            continue;
        }
        const std::ptrdiff_t point = queues[level].front();
        queues[level].pop_front();
        const auto& around = offsets[point % 2];
        unsigned solid = 0;
        for (int k = 0; k < kNeighbours; ++k)
            solid |= unsigned(state[point + around[k]] != kEmpty) << k;
        // A point that must stay for now is offered again when a neighbour goes.
        state[point] = removable[solid] ? kEmpty : kSolid;
        if (state[point] == kSolid) continue;
        for (const std::ptrdiff_t offset : around) offer(point + offset);
        if (++removed % 65536 == 0) job.poll("closing handles", double(removed) / double(all));
    }
    return state;
}

}  // namespace molpeel::maps
