// The first triangles of a patch: those between its boundary's points. Each one splits a polygon
// in two, so they join up properly even where rounding picks the wrong ones.
#include <limits>

#include "surface/mesh/sphere.hpp"

namespace molpeel {

void SphereMesher::fill_boundary(double blur) {
    gather_cycle(0, blur, ring_);
    if (caps_.size() == 1) return fan(-caps_[0].axis);
    const bool has_holes = cycle_starts_.size() > 2;
    if (has_holes) join_holes(blur);
    vectorised([&] { wrap(); });
    if (has_holes) link_loose_edges();
}

// Leaves out points that all but repeat the one before. Each becomes a sliver, for welding.
void SphereMesher::gather_cycle(int cycle, double blur, std::vector<int>& ring) {
    const int first = cycle_starts_[cycle], last = cycle_starts_[cycle + 1] - 1;
    const auto close = [&](int a, int b) { return norm2(at(a) - at(b)) < blur * blur; };
    ring.assign(1, first);
    for (int point = first + 1; point <= last; ++point) {
        const bool can_spare = int(ring.size()) + last - point >= 3;
        if (can_spare && close(ring.back(), point)) {
            ears_.push_back({ring.back(), point, point < last ? point + 1 : first});
        } else {
            ring.push_back(point);
        }
    }
    while (ring.size() > 3 && close(ring.back(), first)) {
        ears_.push_back({ring[ring.size() - 2], ring.back(), first});
        ring.pop_back();
    }
}

// Goes out to each hole and back along the shortest link, which is always a Delaunay edge.
void SphereMesher::join_holes(double blur) {
    std::vector<std::vector<int>> holes(cycle_starts_.size() - 2);
    for (std::size_t k = 0; k < holes.size(); ++k) gather_cycle(int(k) + 1, blur, holes[k]);
    while (!holes.empty()) {
        double least = std::numeric_limits<double>::infinity();
        int from = 0, hole = 0, to = 0;
        for (int place = 0; place < int(ring_.size()); ++place) {
            for (int h = 0; h < int(holes.size()); ++h) {
                for (int k = 0; k < int(holes[h].size()); ++k) {
                    const double distance = norm2(at(ring_[place]) - at(holes[h][k]));
                    if (distance < least) least = distance, from = place, hole = h, to = k;
                }
            }
        }
        std::vector<int> detour = std::move(holes[hole]);
        holes.erase(holes.begin() + hole);
        std::rotate(detour.begin(), detour.begin() + to, detour.end());
        from = facing_copy(from, -1, int(ring_.size()), detour[0]);
        has_doubtful_chord_ |= share_circle(ring_[from], detour[0]);
        detour.push_back(detour[0]);
        detour.push_back(ring_[from]);
        ring_.insert(ring_.begin() + from + 1, detour.begin(), detour.end());
    }
}

// A link's ends are in the ring twice. Gives the place, between `low` and `high`, where the ring's
// corner opens towards the target.
int SphereMesher::facing_copy(int place, int low, int high, int target) const {
    const int size = int(ring_.size()), point = ring_[place];
    double least = std::numeric_limits<double>::infinity();
    for (int k = low + 1; k < high; ++k) {
        if (ring_[k] != point) continue;
        const int next = ring_[(k + 1) % size], before = ring_[(k + size - 1) % size];
        const double outside = beyond(point, next, target, at(before));
        if (outside < least) least = outside, place = k;
    }
    return place;
}

// Fills the ring. Each triangle leaves two polygons, of which the smaller is filled first.
MOLPEEL_INLINE void SphereMesher::wrap() {
    polygons_.clear();
    for (Polygon polygon{0, int(ring_.size()) - 1, none};;) {
        if (polygon.high - polygon.low <= 1) {
            if (polygons_.empty()) return;
            polygon = polygons_.back();
            polygons_.pop_back();
        }
        const auto [low, high, twin] = polygon;
        const int middle = apex(low, high);
        if (middle == none) throw Inconsistent("the mesh of a face does not close");
        const int a = ring_[low], b = ring_[middle], c = ring_[high];
        has_doubtful_chord_ |= (middle - low > 1) & share_circle(a, b);
        has_doubtful_chord_ |= (high - middle > 1) & share_circle(b, c);
        const int triangle = add_triangle({a, b, c});
        link(edge_of(triangle, 2), twin);
        Polygon smaller{low, middle, edge_of(triangle, 0)},
            larger{middle, high, edge_of(triangle, 1)};
        if (middle - low >= high - middle) std::swap(smaller, larger);
        const bool has_two = smaller.high - smaller.low > 1;
        if (has_two) polygons_.push_back(larger);
        polygon = has_two ? smaller : larger;
    }
}

// Gift-wrapping: the first point that a plane meets as it turns about the closing edge. A chord
// of one circle is no hull edge within the patch, so it is the last resort.
MOLPEEL_INLINE int SphereMesher::apex(int low, int high) const {
    const int a = ring_[low], c = ring_[high];
    const bool has_holes = cycle_starts_.size() > 2;
    if (high - low == 2 && !has_holes) return low + 1;
    const Vec3 base = at(c) - at(a);
    int best = none;
    for (int tolerant = 0; tolerant < 2 && best == none; ++tolerant) {
        Vec3 normal{};
        for (int k = low + 1; k < high; ++k) {
            const int b = ring_[k];
            const Vec3 offset = at(b) - at(a);
            if (best != none && dot(normal, offset) <= 0) continue;
            if (b == a || b == c) continue;
            const bool chord = (b != ring_[low + 1] && share_circle(a, b)) ||
                               (b != ring_[high - 1] && share_circle(b, c));
            if (chord && !tolerant) continue;
            best = k;
            normal = cross(offset, base);
        }
    }
    if (!has_holes || best == none) return best;
    if (ring_[best] == ring_[low + 1]) return low + 1;
    if (ring_[best] == ring_[high - 1]) return high - 1;
    return facing_copy(best, low, high, a);
}

void SphereMesher::fan(const Vec3& middle) {
    const int hub = add_new_point(middle), size = int(ring_.size());
    for (int k = 0; k < size; ++k) add_triangle({ring_[k], ring_[(k + 1) % size], hub});
    for (int k = 0; k < size; ++k) link(edge_of(k, 1), edge_of((k + 1) % size, 2));
}

// Pairs edges by their ends, and checks that no two run the same way.
void SphereMesher::link_loose_edges() {
    std::vector<std::array<int, 3>> edges;
    for (int triangle = 0; triangle < int(twins_.size()); ++triangle) {
        const Triangle& corners = triangles_[triangle];
        for (int k = 0; k < 3; ++k)
            edges.push_back({corners[k], corners[after(k)], edge_of(triangle, k)});
    }
    std::ranges::sort(edges);
    for (std::size_t k = 0; k < edges.size(); ++k) {
        const auto [from, to, edge] = edges[k];
        if (k > 0 && edges[k - 1][0] == from && edges[k - 1][1] == to) {
            throw Inconsistent("the mesh of a face repeats an edge");
        }
        const auto twin = std::ranges::lower_bound(edges, std::array{to, from, 0});
        if (twin != edges.end() && (*twin)[0] == to && (*twin)[1] == from) link(edge, (*twin)[2]);
    }
}

// The face across a circle may use the same chord of it, which would give that edge four
// triangles. Splitting the chord at a copy of one end leaves the matter to the welding.
void SphereMesher::split_shared_chords() {
    const int given = cycle_starts_.back();
    for (std::size_t t = 0; t < triangles_.size(); ++t) {
        for (int k = 0; k < 3; ++k) {
            const int a = triangles_[t][k], b = triangles_[t][(k + 1) % 3];
            if (a >= given || b >= given || !share_circle(a, b)) continue;
            for (std::size_t other = 0; other < triangles_.size(); ++other) {
                const Triangle across = triangles_[other];
                const auto place = std::ranges::find(across, b) - across.begin();
                if (place == 3 || across[(place + 1) % 3] != a) continue;
                const int copy = add_new_point(Vec3(at(a)));
                triangles_.push_back({a, copy, triangles_[t][(k + 2) % 3]});
                triangles_.push_back({copy, a, across[(place + 2) % 3]});
                triangles_[t][k] = triangles_[other][(place + 1) % 3] = copy;
                break;
            }
        }
    }
}

}  // namespace molpeel
