// Each round removes vertices that are not neighbours, those that stand for the least area first,
// so the triangles of every level stand for about equal areas.
#include "maps/coarsen.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

namespace molpeel::maps {
namespace {

constexpr double kGrowth = 1.5;  // in vertices, from one stage to the next

double squared_sides(const Vec3& a, const Vec3& b, const Vec3& c) {
    return norm2(a - b) + norm2(b - c) + norm2(c - a);
}

// A little more than the area, so that a triangle with its corners in line still has some.
double padded_area(const Vec3& a, const Vec3& b, const Vec3& c) {
    return norm(cross(b - a, c - a)) / 2 + 1e-3 * squared_sides(a, b, c);
}

Level finest_level(std::span<const Vec3> vertices, std::span<const Triangle> triangles) {
    Level level({vertices.begin(), vertices.end()}, {triangles.begin(), triangles.end()}, {});
    level.masses.reserve(triangles.size());
    for (const auto& [a, b, c] : triangles) {
        level.masses.push_back(padded_area(vertices[a], vertices[b], vertices[c]));
    }
    // Corners may even coincide.
    const double least = 1e-7 * level.total_mass() / double(triangles.size());
    for (double& mass : level.masses) mass += least;
    level.ends_stage = true;
    return level;
}

// Makes the next coarser level of one.
class Coarsener {
  public:
    // `draft` is on a sphere with the surface's area.
    Coarsener(Level& level, std::span<Vec3> draft)
        : level_(level),
          at_(level.positions),
          draft_(draft),
          into_(level.size()),
          marks_(level.size(), 0) {
        std::iota(into_.begin(), into_.end(), 0);
    }

    // The children of a round, chosen from the smaller half of the vertices, the smallest first.
    std::vector<int> small_vertices_apart() const {
        std::vector<std::pair<double, int>> queue = sized_vertices();
        const auto middle = queue.begin() + level_.size() / 2;
        std::nth_element(queue.begin(), middle, queue.end());
        std::sort(queue.begin(), middle);
        std::vector<char> stays(level_.size(), false);
        std::vector<int> children;
        for (const auto& [size, vertex] : std::span(queue.begin(), middle + 1)) {
            if (stays[vertex]) continue;
            children.push_back(vertex);
            for (const int triangle : level_.fan(vertex)) {
                for (const int corner : level_.triangles[triangle]) stays[corner] = true;
            }
        }
        return children;
    }

    // Fills in the level's `children` and `coarser`, and drops the children from the draft.
    Level without(std::span<const int> children, Job& job) {
        level_.children.assign(children.begin(), children.end());
        std::ranges::sort(level_.children);
        choose_parents(job);
        Buffer<double> masses = level_.masses;
        job.for_each_block(Job::unreported, children.size(), 256, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) share_anew(level_.children[k], masses);
        });
        Buffer<Vec3> positions = renumber();

        const std::vector<int>& numbers = level_.coarser;
        Buffer<Triangle> triangles(masses.size());
        std::size_t kept = 0;
        for (std::size_t t = 0; t < triangles.size(); ++t) {
            const auto [a, b, c] = level_.triangles[t];
            const auto [x, y, z] = triangles[kept] = {numbers[a], numbers[b], numbers[c]};
            masses[kept] = masses[t];
            kept += (x != y) & (y != z) & (z != x);
        }
        triangles.resize(kept);
        masses.resize(kept);
        return {std::move(positions), std::move(triangles), std::move(masses)};
    }

  private:
    // The far side of a triangle at the vertex whose collapse is being priced.
    struct RimEdge {
        int b, c;
        Vec3 edge, normal;
        double squared_length;
    };

    double squared_length(int a, int b) const {
        const double own = norm2(at_[a] - at_[b]);
        return draft_.empty() ? own : 0.25 * own + 0.75 * norm2(draft_[a] - draft_[b]);
    }

    // About the area that each vertex stands for, and its number.
    std::vector<std::pair<double, int>> sized_vertices() const {
        std::vector<double> masses(level_.size(), 0), shortest(level_.size(), infinity);
        for (std::size_t t = 0; t < level_.triangles.size(); ++t) {
            for (int k = 0; k < 3; ++k) {
                const int a = level_.triangles[t][k], b = level_.triangles[t][(k + 1) % 3];
                masses[a] += level_.masses[t];
                shortest[a] = std::min(shortest[a], squared_length(a, b));
            }
        }
        std::vector<std::pair<double, int>> sized(level_.size());
        for (int v = 0; v < level_.size(); ++v) sized[v] = {masses[v] + 2 * shortest[v], v};
        return sized;
    }

    // Short edges that leave round triangles, facing as they did, are cheap.
    double cost(int child, int parent, std::span<const RimEdge> rim) const {
        double sides = 0, folded = 0;
        for (const auto& [b, c, edge, normal, edge_length2] : rim) {
            if (b == parent || c == parent) continue;
            const Vec3 after = cross(edge, at_[parent] - at_[b]);
            const double size = squared_sides(at_[parent], at_[b], at_[c]);
            // 1 for an equilateral triangle that has not turned; negative for one turned over.
            const double roundness = 3.46 * dot(normal, after) / (size + 1e-300);
            folded = std::max(folded, 1 - roundness);
            sides = std::max(sides,
                             squared_length(parent, b) + squared_length(parent, c) + edge_length2);
        }
        return (sides + 3 * squared_length(child, parent)) * (1 + 2 * folded * folded);
    }

    // The cheapest neighbour for which allowed(neighbour) holds. `rim` is working space.
    template <class Allowed>
    int best_parent(int child, std::vector<RimEdge>& rim, Allowed allowed) const {
        rim.clear();
        for (const int triangle : level_.fan(child)) {
            const auto [b, c] = level_.others(triangle, child);
            const Vec3 edge = at_[c] - at_[b], normal = cross(edge, at_[child] - at_[b]);
            rim.push_back({b, c, edge, normal / (norm(normal) + 1e-300), squared_length(b, c)});
        }
        int best = no_vertex;
        double least = infinity;
        for (const RimEdge& edge : rim) {
            const double price = cost(child, edge.b, rim);
            if (price < least && allowed(edge.b)) least = price, best = edge.b;
        }
        // On a triangulated sphere, but for the tetrahedron, each vertex has an edge that can go.
        if (best == no_vertex) throw InputError("the mesh is not a closed genus-0 surface");
        return best;
    }

    // Whether the two share only the two neighbours that their edge's triangles give them, after
    // the collapses so far. A third would make a neck, which the collapse would pinch.
    bool keeps_topology(int child, int parent) {
        const int mark = ++last_mark_;
        for (const int triangle : level_.fan(parent)) {
            const int next = level_.neighbour(triangle, parent);
            marks_[into_[next]] = mark;
            if (into_[next] != parent) continue;
            for (const int beyond : level_.fan(next)) marks_[level_.neighbour(beyond, next)] = mark;
        }
        int shared = 0;
        for (const int triangle : level_.fan(child)) {
            const int next = level_.neighbour(triangle, child);
            shared += (next != parent) & (marks_[next] == mark);
        }
        return shared == 2;
    }

    // Prices are found in parallel. Whether a collapse is allowed depends on those before it.
    void choose_parents(Job& job) {
        const std::vector<int>& children = level_.children;
        std::vector<int> cheapest(children.size());
        job.for_each_block(Job::unreported, children.size(), 256, [&](Block block) {
            std::vector<RimEdge> rim;
            for (auto k = block.begin; k < block.end; ++k) {
                cheapest[k] = best_parent(children[k], rim, [](int) { return true; });
            }
        });
        std::vector<RimEdge> rim;
        for (std::size_t k = 0; k < children.size(); ++k) {
            const int child = children[k];
            const auto allowed = [&](int parent) { return keeps_topology(child, parent); };
            into_[child] = allowed(cheapest[k]) ? cheapest[k] : best_parent(child, rim, allowed);
        }
    }

    // A child's triangles share their mass anew, mostly by the areas that they will have.
    void share_anew(int child, std::span<double> masses) const {
        const int parent = into_[child];
        double before = 0, after = 0;
        for (const int triangle : level_.fan(child)) {
            const auto [b, c] = level_.others(triangle, child);
            double& mass = masses[triangle];
            before += mass;
            const bool goes = b == parent || c == parent;
            mass = goes ? 0 : mass * 0.2 + padded_area(at_[parent], at_[b], at_[c]);
            after += mass;
        }
        for (const int triangle : level_.fan(child)) masses[triangle] *= before / after;
    }

    // Returns the positions of the vertices that stay.
    Buffer<Vec3> renumber() {
        std::vector<int>& numbers = level_.coarser;
        numbers.resize(level_.size());
        Buffer<Vec3> positions;
        positions.reserve(level_.size() - level_.children.size());
        for (int vertex = 0; vertex < level_.size(); ++vertex) {
            if (into_[vertex] != vertex) continue;
            numbers[vertex] = int(positions.size());
            positions.push_back(at_[vertex]);
            if (!draft_.empty()) draft_[numbers[vertex]] = draft_[vertex];
        }
        for (const int child : level_.children) numbers[child] = numbers[into_[child]];
        return positions;
    }

    Level& level_;
    std::span<const Vec3> at_;
    std::span<Vec3> draft_;
    std::vector<int> into_;  // A child's parent; for any other vertex, itself.
    std::vector<int> marks_;
    int last_mark_ = 0;
};

}  // namespace

std::vector<Level> coarsen(std::span<const Vec3> vertices, std::span<const Triangle> triangles,
                           std::vector<Vec3> draft, Job& job) {
    std::vector<Level> levels;
    levels.push_back(finest_level(vertices, triangles));
    const double radius = std::sqrt(levels[0].total_mass() / (4 * std::numbers::pi));
    for (Vec3& point : draft) point = radius * point;

    // A round that the end of a stage cuts short goes on in the next level.
    std::vector<int> round;
    const auto all = double(vertices.size());
    for (int stage = 1; levels.back().size() > 4; ++stage) {
        const int goal = std::max(4, int(std::ceil(all / std::pow(kGrowth, stage))));
        while (levels.back().size() > goal) {
            Level& level = levels.back();
            job.poll("coarsening", 1 - level.size() / all);
            Coarsener coarsener(level, draft);
            if (round.empty()) round = coarsener.small_vertices_apart();
            const auto cut = round.begin() + std::min(int(round.size()), level.size() - goal);
            Level next = coarsener.without({round.begin(), cut}, job);
            round.erase(round.begin(), cut);
            for (int& child : round) child = level.coarser[child];
            levels.push_back(std::move(next));
        }
        levels.back().ends_stage = true;
    }
    return levels;
}

}  // namespace molpeel::maps
