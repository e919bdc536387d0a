#include "mesh/strips.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "parallel/buffer.hpp"
#include "spatial/bounds.hpp"

namespace molpeel {
namespace {

using Index = std::int32_t;

// A strip turns left and right by turns, so one triangle and one of its edges fix all of it.
// Edge 4t + k runs from corner k of triangle t to its next corner.
class Stripper {
  public:
    explicit Stripper(std::span<const Triangle> triangles)
        : triangles_(triangles), twins_(4 * triangles.size(), -1), used_(triangles.size()) {
        pair_edges();
    }

    Strips strips() {
        Strips found;
        for (Index seed = 0; seed < Index(used_.size()); ++seed) {
            while (!used_[seed]) {
                Run best{};
                for (Index turn = 0; turn < 3; ++turn) {
                    const Run trial = through(4 * seed + turn);
                    if (trial.triangles > best.triangles) best = trial;
                }
                write(best.first_edge, found);
            }
        }
        return found;
    }

  private:
    struct Run {
        Index first_edge, triangles;
    };

    static Index next(Index edge) { return (edge & 3) == 2 ? edge - 2 : edge + 1; }
    Index start(Index edge) const { return triangles_[edge >> 2][edge & 3]; }

    // An edge waits in a chain of a hash table until one comes that runs the other way.
    void pair_edges() {
        const int bits = int(std::bit_width(twins_.size())) + 1;
        std::vector<Index> latest(std::size_t(1) << bits, -1), earlier(twins_.size());
        for (Index edge = 0; edge < Index(twins_.size()); edge += (edge & 3) == 2 ? 2 : 1) {
            const Index from = start(edge), to = start(next(edge));
            const auto key = std::uint64_t(std::min(from, to)) << 32 | std::uint64_t(from ^ to);
            Index& head = latest[key * 0x9E3779B97F4A7C15u >> (64 - bits)];
            Index* link = &head;
            while (*link >= 0 && (start(*link) != to || start(next(*link)) != from))
                link = &earlier[*link];
            if (const Index twin = *link; twin >= 0) {
                twins_[edge] = twin;
                twins_[twin] = edge;
                *link = earlier[twin];
            } else {
                earlier[edge] = head;
                head = edge;
            }
        }
    }

    // Marks the free triangles from the one that has `edge` onward, and notes the way out of each.
    void walk(Index edge) {
        for (bool turns_right = true; edge >= 0 && !used_[edge >> 2]; turns_right = !turns_right) {
            used_[edge >> 2] = true;
            ways_out_.push_back(turns_right ? next(edge) : next(next(edge)));
            edge = twins_[ways_out_.back()];
        }
    }

    // The longest strip that enters a triangle by this edge.
    Run through(Index edge) {
        ways_out_.clear();
        walk(edge);
        const Index ahead = Index(ways_out_.size());
        walk(twins_[edge]);
        const Index all = Index(ways_out_.size());
        for (const Index out : ways_out_) used_[out >> 2] = false;
        // A strip's first turn is to the right, so it can start only an even number from the edge.
        if (ahead % 2 == 0) return {ways_out_[ahead - 1], all};
        const Index behind = (all - ahead) / 2 * 2;
        return {behind ? ways_out_[ahead + behind - 1] : edge, ahead + behind};
    }

    void write(Index first_edge, Strips& found) {
        ways_out_.clear();
        walk(first_edge);
        found.starts.push_back(Index(found.corners.size()));
        found.corners.push_back(start(first_edge));
        found.corners.push_back(start(next(first_edge)));
        for (std::size_t k = 0; k < ways_out_.size(); ++k)
            found.corners.push_back(start(k % 2 ? ways_out_[k] : next(ways_out_[k])));
    }

    std::span<const Triangle> triangles_;
    std::vector<Index> twins_;  // for each edge, the one that runs the other way, or -1
    std::vector<char> used_;
    std::vector<Index> ways_out_;
};

// For each vertex, its cell of a grid round them all. The cells are numbered as an octree's leaves,
// and from high z to low: in a view that has not been turned, near triangles then hide far ones
// before those are shaded.
Buffer<std::uint16_t> octree_cells(std::span<const Vec3> vertices, int depth) {
    Bounds box{{infinity, infinity, infinity}, {-infinity, -infinity, -infinity}};
    for (const Vec3& v : vertices) box = box.with(v);
    const Vec3 low = box.low, high = box.high;
    const int side = 1 << depth;
    const double scale = side / std::max({high.x - low.x, high.y - low.y, high.z - low.z, 1e-9});
    std::vector<int> spread(side);  // a number with two zeros between its bits
    for (int k = 1; k < side; ++k) spread[k] = spread[k / 2] * 8 + k % 2;
    const auto bits = [&](double offset) {
        return spread[offset * scale < side ? int(offset * scale) : side - 1];
    };
    Buffer<std::uint16_t> cells(vertices.size());
    std::ranges::transform(vertices, cells.begin(), [&](const Vec3& v) {
        return std::uint16_t(bits(v.x - low.x) + 2 * bits(v.y - low.y) + 4 * bits(high.z - v.z));
    });
    return cells;
}

// The triangles in pieces that each lie close together, and are small enough for the cache.
struct CompactPieces {
    Buffer<Triangle> triangles;
    std::vector<std::size_t> bounds{0};

    CompactPieces(std::span<const Triangle> all, std::span<const Vec3> vertices)
        : triangles(all.size()) {
        constexpr int depth = 4;
        constexpr std::size_t usual_size = 15'000;
        const Buffer<std::uint16_t> cells = octree_cells(vertices, depth);
        std::vector<std::size_t> places(std::size_t(1) << 3 * depth);
        for (const Triangle& corners : all) ++places[cells[corners[0]]];
        std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t(0));
        for (const std::size_t place : places)
            if (place - bounds.back() >= usual_size) bounds.push_back(place);
        bounds.push_back(all.size());
        for (const Triangle& corners : all) triangles[places[cells[corners[0]]]++] = corners;
    }

    std::size_t size() const { return bounds.size() - 1; }
    std::span<const Triangle> operator[](std::size_t k) const {
        return {triangles.data() + bounds[k], triangles.data() + bounds[k + 1]};
    }
};

}  // namespace

Strips triangle_strips(std::span<const Triangle> triangles, std::span<const Vec3> vertices,
                       Job& job) {
    const CompactPieces pieces(triangles, vertices);
    std::vector<Strips> found(pieces.size());
    job.for_each_block(Job::unreported, pieces.size(), 1, [&](Block block) {
        found[block.index] = Stripper(pieces[block.index]).strips();
    });
    Strips all;
    for (const Strips& each : found) {
        for (const Index start : each.starts)
            all.starts.push_back(start + Index(all.corners.size()));
        all.corners.insert(all.corners.end(), each.corners.begin(), each.corners.end());
    }
    return all;
}

}  // namespace molpeel
