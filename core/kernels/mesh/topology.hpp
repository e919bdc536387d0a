// How the triangles of a closed mesh are connected, and the local changes that keep it closed.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mesh/triangle.hpp"
#include "parallel/buffer.hpp"
#include "parallel/disjoint_sets.hpp"

namespace molpeel {

// The triangles around a vertex, in no order.
using Fan = std::vector<int>;

constexpr int no_vertex = -1;
constexpr Triangle no_triangle{no_vertex, no_vertex, no_vertex};

inline bool has(const Triangle& t, int v) { return t[0] == v || t[1] == v || t[2] == v; }

// The two corners that follow `v`, anticlockwise.
inline std::array<int, 2> others(const Triangle& t, int v) {
    const int place = (t[0] != v) * (1 + (t[1] != v));  // A branch would be a toss-up.
    constexpr int following[] = {1, 2, 0, 1};
    return {t[following[place]], t[following[place + 1]]};
}

// What becomes of a triangle of `gone` when that vertex is merged into `kept`.
inline Triangle collapsed(Triangle t, int gone, int kept) {
    if (has(t, kept)) return no_triangle;
    std::ranges::replace(t, gone, kept);
    return t;
}

// Some triangles give way to others with the same rim. It can be judged before it is made.
struct Replacement {
    std::vector<int> removed;
    std::vector<Triangle> added;

    void clear() { removed.clear(), added.clear(); }
};

// Edits the triangles in place. A removed triangle keeps its number and becomes `no_triangle`.
// `Fans` is a vector with every vertex, or a map with only those that a few edits will need.
template <class Fans>
class BasicTopology {
  public:
    explicit BasicTopology(Buffer<Triangle>& triangles) : triangles_(triangles) {}
    BasicTopology(Buffer<Triangle>& triangles, std::size_t vertices)
        : triangles_(triangles), fans_(vertices) {
        for (Fan& fan : fans_) fan.reserve(8);
        for (std::size_t t = 0; t < triangles.size(); ++t) attach(int(t));
    }

    Fans& fans() { return fans_; }
    const Fan& fan(int vertex) const { return fan_of(fans_, vertex); }
    bool alive(std::size_t triangle) const { return triangles_[triangle][0] != no_vertex; }

    // The neighbour that a triangle of the fan leads to. Each neighbour has one such triangle.
    int neighbour(int triangle, int vertex) const {
        return others(triangles_[triangle], vertex)[0];
    }

    // The triangle in which `b` follows `a`, or -1 if no edge joins them.
    int left_of(int a, int b) const {
        for (const int triangle : fan(a)) {
            if (neighbour(triangle, a) == b) return triangle;
        }
        return -1;
    }
    bool joined(int a, int b) const { return left_of(a, b) >= 0; }

    // The corners opposite an edge: on its left, and on its right.
    std::array<int, 2> across(int a, int b) const {
        std::array<int, 2> corners{no_vertex, no_vertex};
        for (const int triangle : fan(a)) {
            const auto [next, last] = others(triangles_[triangle], a);
            if (next == b) corners[0] = last;
            if (last == b) corners[1] = next;
        }
        return corners;
    }

    // A vertex joined to both ends of an edge, though by neither of the edge's triangles. The
    // three make a neck, which a collapse would pinch. `no_vertex` if there is none.
    int neck_vertex(int a, int b) const {
        const auto [left, right] = across(a, b);
        for (const int triangle : fan(a)) {
            const int c = neighbour(triangle, a);
            if (c != left && c != right && c != b && joined(b, c)) return c;
        }
        return no_vertex;
    }

    // Plans fill in a replacement that keeps the topology, or return false.
    bool plan_collapse(int gone, int kept, Replacement& plan) const {
        plan.clear();
        plan.removed = fan(gone);
        for (const int triangle : plan.removed) {
            const Triangle after = collapsed(triangles_[triangle], gone, kept);
            if (after != no_triangle) plan.added.push_back(after);
        }
        const bool tetrahedron = fan(gone).size() + fan(kept).size() <= 6;
        return !tetrahedron && neck_vertex(gone, kept) == no_vertex;
    }

    bool plan_flip(int a, int b, Replacement& plan) const {
        plan.clear();
        const auto [left, right] = across(a, b);
        for (const int triangle : fan(a)) {
            if (has(triangles_[triangle], b)) plan.removed.push_back(triangle);
        }
        plan.added = {{a, right, left}, {b, left, right}};
        return !joined(left, right);
    }

    // `middle` is a new vertex, numbered next after the others.
    void plan_split(int a, int b, int middle, Replacement& plan) const {
        plan.clear();
        plan.removed = {left_of(a, b), left_of(b, a)};
        for (const int triangle : plan.removed) {
            for (const int end : {a, b})
                plan.added.push_back(collapsed(triangles_[triangle], end, middle));
        }
    }

    // The added triangles take the numbers of the removed ones, and then new numbers.
    void apply(const Replacement& plan) {
        for (const int triangle : plan.removed) remove(triangle);
        for (std::size_t k = 0; k < plan.added.size(); ++k) {
            if (k >= plan.removed.size()) triangles_.push_back(no_triangle);
            put(k < plan.removed.size() ? plan.removed[k] : int(triangles_.size()) - 1,
                plan.added[k]);
        }
    }

    // A collapse in which every triangle keeps its number. Calls changed(triangle, old corners).
    template <class Changed>
    void collapse(int gone, int kept, Changed changed) {
        for (const int triangle : std::exchange(fans_[gone], {})) {
            const Triangle before = triangles_[triangle];
            has(before, kept) ? remove(triangle) : move_corner(triangle, gone, kept);
            changed(triangle, before);
        }
    }

    // Cuts along a loop of three edges, and closes each side with a triangle, numbered last. The
    // left side gets the three new vertices from `copies` on. Calls changed(triangle, old corners).
    template <class Changed>
    void cut_neck(const Triangle& loop, int copies, Changed changed) {
        std::array<Fan, 3> on_left;
        for (int k = 0; k < 3; ++k) {
            for (int spoke = loop[(k + 1) % 3]; spoke != loop[(k + 2) % 3];) {
                on_left[k].push_back(left_of(loop[k], spoke));
                spoke = others(triangles_[on_left[k].back()], loop[k])[1];
            }
        }
        const int lids = int(triangles_.size());
        triangles_.push_back(loop);
        triangles_.push_back({copies, copies + 2, copies + 1});
        for (int k = 0; k < 3; ++k) {
            for (const int triangle : on_left[k]) {
                const Triangle before = triangles_[triangle];
                move_corner(triangle, loop[k], copies + k);
                changed(triangle, before);
            }
            grown_fan(loop[k]).push_back(lids);
            grown_fan(copies + k).push_back(lids + 1);
        }
    }

    void put(int triangle, const Triangle& corners) {
        triangles_[triangle] = corners;
        attach(triangle);
    }

    void remove(int triangle) {
        for (const int vertex : std::exchange(triangles_[triangle], no_triangle)) {
            if constexpr (sparse) {
                if (!fans_.contains(vertex)) continue;
            }
            std::erase(fans_[vertex], triangle);
        }
    }

    void move_corner(int triangle, int from, int to) {
        std::ranges::replace(triangles_[triangle], from, to);
        std::erase(fans_[from], triangle);
        grown_fan(to).push_back(triangle);
    }

    // For each vertex, the lowest vertex of its connected piece.
    std::vector<int> pieces() const {
        DisjointSets sets(fans_.size());
        for (const Triangle& t : triangles_) {
            if (t != no_triangle) sets.join(t[0], t[1]), sets.join(t[0], t[2]);
        }
        std::vector<int> lowest(fans_.size());
        for (std::size_t v = 0; v < lowest.size(); ++v) lowest[v] = sets.root(int(v));
        return lowest;
    }

    // Drops what was removed, and gives the old number of each vertex. No edit may follow.
    std::vector<int> compact() {
        std::vector<int> kept, renumbered(fans_.size());
        for (std::size_t v = 0; v < fans_.size(); ++v) {
            renumbered[v] = int(kept.size());
            if (!fans_[v].empty()) kept.push_back(int(v));
        }
        std::erase(triangles_, no_triangle);
        for (Triangle& triangle : triangles_) {
            for (int& vertex : triangle) vertex = renumbered[vertex];
        }
        return kept;
    }

  private:
    static constexpr bool sparse = !std::is_same_v<Fans, std::vector<Fan>>;

    static const Fan& fan_of(const Fans& fans, int vertex) {
        if constexpr (sparse) {
            return fans.at(vertex);
        } else {
            return fans[vertex];
        }
    }

    Fan& grown_fan(int vertex) {
        if constexpr (!sparse) {
            if (std::size_t(vertex) >= fans_.size()) fans_.resize(vertex + 1);
        }
        return fans_[vertex];
    }

    void attach(int triangle) {
        for (const int vertex : triangles_[triangle]) grown_fan(vertex).push_back(triangle);
    }

    Buffer<Triangle>& triangles_;
    Fans fans_;
};

using Topology = BasicTopology<std::vector<Fan>>;
using SparseTopology = BasicTopology<std::unordered_map<int, Fan>>;

}  // namespace molpeel
