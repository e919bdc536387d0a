#include "maps/progressive.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

namespace molpeel::maps {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

double squared_sides(const Vec3& a, const Vec3& b, const Vec3& c) {
    return norm2(a - b) + norm2(b - c) + norm2(c - a);
}

// A little more than the area, so that a triangle with its corners in line still has some.
double padded_area(const Vec3& a, const Vec3& b, const Vec3& c) {
    return norm(cross(b - a, c - a)) / 2 + 1e-3 * squared_sides(a, b, c);
}

}  // namespace

ProgressiveMesh::ProgressiveMesh(std::span<const Vec3> vertices,
                                 std::span<const Triangle> triangles)
    : vertices_(vertices),
      triangles_(triangles.begin(), triangles.end()),
      topology_(triangles_, vertices.size()) {
    for (const auto& [a, b, c] : triangles) {
        masses_.push_back(padded_area(vertices[a], vertices[b], vertices[c]));
    }
    // Corners may even coincide.
    const double least =
        1e-7 * std::reduce(masses_.begin(), masses_.end()) / double(masses_.size());
    for (double& mass : masses_) total_mass_ += mass += least;
}

double ProgressiveMesh::squared_length(int a, int b) const {
    const double own = norm2(vertices_[a] - vertices_[b]);
    if (draft_.empty()) return own;
    return 0.25 * own + 0.75 * total_mass_ / (4 * std::numbers::pi) * norm2(draft_[a] - draft_[b]);
}

// About the area that a vertex stands for.
double ProgressiveMesh::size_of(int vertex) const {
    double shortest = kInfinity, mass = 0;
    for (const int triangle : fan(vertex)) {
        shortest = std::min(shortest, squared_length(vertex, others(triangle, vertex)[0]));
        mass += masses_[triangle];
    }
    return mass + 2 * shortest;
}

// Short edges that leave round triangles, facing as they did, are cheap.
double ProgressiveMesh::cost(int child, int parent) const {
    const Vec3 to = vertices_[parent];
    double sides = 0, folded = 0;
    for (const auto& [b, c, edge, before, before_length, edge_length2] : rim_) {
        if (b == parent || c == parent) continue;
        const Vec3 after = cross(edge, to - vertices_[b]);
        const double size = squared_sides(to, vertices_[b], vertices_[c]);
        // 1 for an equilateral triangle that has not turned; negative for one turned over.
        const double roundness = 3.46 * dot(before, after) / (before_length * size + 1e-300);
        folded = std::max(folded, 1 - roundness);
        sides =
            std::max(sides, squared_length(parent, b) + squared_length(parent, c) + edge_length2);
    }
    return (sides + 3 * squared_length(child, parent)) * (1 + 2 * folded * folded);
}

// -1 if no edge of the vertex can collapse.
int ProgressiveMesh::best_parent(int child) {
    rim_.clear();
    for (const int triangle : fan(child)) {
        const auto [b, c] = others(triangle, child);
        const Vec3 edge = vertices_[c] - vertices_[b];
        const Vec3 normal = cross(edge, vertices_[child] - vertices_[b]);
        rim_.push_back({b, c, edge, normal, norm(normal), squared_length(b, c)});
    }
    prices_.clear();
    for (const RimEdge& edge : rim_) prices_.push_back(std::min(kInfinity, cost(child, edge.b)));
    for (;;) {
        const auto cheapest = std::ranges::min_element(prices_);
        if (cheapest == prices_.end() || *cheapest == kInfinity) return -1;
        const int parent = rim_[cheapest - prices_.begin()].b;
        if (topology_.neck_vertex(child, parent) == no_vertex) return parent;
        *cheapest = kInfinity;
    }
}

void ProgressiveMesh::collapse(int child, int parent) {
    const std::size_t first = changes_.size();
    history_.push_back({{child, parent}, first});
    double before = 0, after = 0;
    topology_.collapse(child, parent, [&](int triangle, const Triangle& corners) {
        double& mass = masses_[triangle];
        changes_.push_back({triangle, corners, mass});
        before += mass;
        const auto [b, c] = molpeel::others(corners, child);
        mass = topology_.alive(triangle)
                   ? mass * 0.2 + padded_area(vertices_[parent], vertices_[b], vertices_[c])
                   : 0;
        after += mass;
    });
    for (const Change& change : std::span(changes_).subspan(first)) {
        masses_[change.triangle] *= before / after;
    }
}

ProgressiveMesh::Split ProgressiveMesh::split() {
    const Collapse record = history_.back();
    history_.pop_back();
    const auto [child, parent] = record.pair;
    for (const auto& [triangle, corners, mass] : std::span(changes_).subspan(record.first_change)) {
        topology_.alive(triangle) ? topology_.move_corner(triangle, parent, child)
                                  : topology_.put(triangle, corners);
        masses_[triangle] = mass;
    }
    changes_.resize(record.first_change);
    return record.pair;
}

// Each round removes vertices that are not neighbours, those that stand for the least area first,
// so the triangles of every level stand for about equal areas. Any triangulated sphere other than
// the tetrahedron has an edge that can collapse, so every round removes some.
void ProgressiveMesh::collapse_to_tetrahedron(std::span<const Vec3> draft, Job& job) {
    draft_ = draft;
    changes_.reserve(7 * vertices_.size());
    std::vector<int> touched(vertices_.size(), 0);
    std::vector<std::pair<double, int>> queue;
    for (int vertex = 0; vertex < int(vertices_.size()); ++vertex) queue.emplace_back(0, vertex);
    for (int round = 1; live_vertices() > 4; ++round) {
        job.poll("coarsening", double(history_.size()) / double(vertices_.size()));
        std::erase_if(queue, [&](const auto& entry) { return fan(entry.second).empty(); });
        job.for_each_block(Job::unreported, queue.size(), 2048, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k)
                queue[k].first = size_of(queue[k].second);
        });
        std::ranges::sort(queue);
        const std::size_t before = live_vertices();
        for (std::size_t k = 0; k < queue.size() && live_vertices() > 4; ++k) {
            if (k > queue.size() / 2 && live_vertices() < before) break;
            const int child = queue[k].second;
            const int parent = touched[child] == round ? -1 : best_parent(child);
            if (parent < 0) continue;
            for (const int triangle : fan(child)) touched[others(triangle, child)[0]] = round;
            collapse(child, parent);
        }
        if (live_vertices() == before) throw InputError("the mesh is not a closed genus-0 surface");
    }
}

}  // namespace molpeel::maps
