// The first triangles of a patch: those between its boundary's points. Each one splits a polygon
// in two, so they join up properly even where rounding picks the wrong ones.
#include <limits>

#include "surface/mesh/patches.hpp"

namespace molpeel {

class SpherePatches::BoundaryFiller {
  public:
    explicit BoundaryFiller(SpherePatches& block) : block_(block), facets_(block.facets_) {}

    MOLPEEL_INLINE void fill(Patch& patch) {
        patch.first_facet = facets_.count;
        patch.cycles == 0 ? start_with_octahedron(patch) : fill_cycles(patch);
        patch.end_facet = facets_.count;
    }

  private:
    // A part of the ring that is still to be filled. Its closing edge lies across from `twin`.
    struct Polygon {
        int low, high, twin;
    };

    const Vec3& at(int point) const { return block_.at(point); }

    MOLPEEL_INLINE void fill_cycles(Patch& patch) {
        gather_cycle(patch, 0, ring_);
        const std::span<const Arc> arcs = block_.arcs_of(patch);
        if (arcs.size() == 1) return fan(patch, -arcs[0].cap.axis);
        if (patch.cycles > 1) join_holes(patch);
        wrap(patch);
        if (patch.cycles > 1) link_loose_edges(patch);
    }

    void start_with_octahedron(Patch& patch) {
        const int first = int(block_.points_.size());
        for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
            block_.add_new_point(patch, axis);
            block_.add_new_point(patch, -axis);
        }
        for (int octant = 0; octant < 8; ++octant) {
            const int x = octant & 1, y = octant >> 1 & 1, z = octant >> 2;
            const int a = first + x, b = first + 2 + y, c = first + 4 + z;
            facets_.add(x ^ y ^ z ? Triangle{a, c, b} : Triangle{a, b, c});
        }
        link_loose_edges(patch);
    }

    // Leaves out points that all but repeat the one before. Each becomes a sliver, for welding.
    MOLPEEL_INLINE void gather_cycle(Patch& patch, int cycle, Buffer<int>& ring) {
        const int* starts = &block_.cycle_starts_[patch.first_cycle + cycle];
        const int first = starts[0], last = starts[1] - 1;
        const double blur = patch.blur;
        const auto close = [&](int a, int b) { return norm2(at(a) - at(b)) < blur * blur; };
        ring.assign(1, first);
        for (int point = first + 1; point <= last; ++point) {
            const bool can_spare = int(ring.size()) + last - point >= 3;
            if (can_spare && close(ring.back(), point)) {
                patch.ears.push_back({ring.back(), point, point < last ? point + 1 : first});
            } else {
                ring.push_back(point);
            }
        }
        while (ring.size() > 3 && close(ring.back(), first)) {
            patch.ears.push_back({ring[ring.size() - 2], ring.back(), first});
            ring.pop_back();
        }
    }

    // Goes out to each hole and back along the shortest link, which is always a Delaunay edge.
    void join_holes(Patch& patch) {
        std::vector<Buffer<int>> holes(patch.cycles - 1);
        for (std::size_t k = 0; k < holes.size(); ++k) gather_cycle(patch, int(k) + 1, holes[k]);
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
            Buffer<int> detour = std::move(holes[hole]);
            holes.erase(holes.begin() + hole);
            std::rotate(detour.begin(), detour.begin() + to, detour.end());
            from = facing_copy(from, -1, int(ring_.size()), detour[0]);
            patch.has_doubtful_chord |= block_.share_circle(ring_[from], detour[0]);
            detour.push_back(detour[0]);
            detour.push_back(ring_[from]);
            ring_.insert(ring_.begin() + from + 1, detour.begin(), detour.end());
        }
    }

    // A link's ends are in the ring twice. Gives the place, between `low` and `high`, where the
    // ring's corner opens towards the target.
    int facing_copy(int place, int low, int high, int target) const {
        const int size = int(ring_.size()), point = ring_[place];
        double least = std::numeric_limits<double>::infinity();
        for (int k = low + 1; k < high; ++k) {
            if (ring_[k] != point) continue;
            const int next = ring_[(k + 1) % size], before = ring_[(k + size - 1) % size];
            const double outside = beyond(at(point), at(next), at(target), at(before));
            if (outside < least) least = outside, place = k;
        }
        return place;
    }

    // Fills the ring. Each triangle leaves two polygons, of which the smaller is filled first.
    MOLPEEL_INLINE void wrap(Patch& patch) {
        polygons_.clear();
        for (Polygon polygon{0, int(ring_.size()) - 1, Facets::border};;) {
            if (polygon.high - polygon.low <= 1) {
                if (polygons_.empty()) return;
                polygon = polygons_.back();
                polygons_.pop_back();
            }
            const auto [low, high, twin] = polygon;
            const int middle = apex(low, high, patch.cycles > 1);
            if (middle == none) throw Inconsistent("the mesh of a face does not close");
            const int a = ring_[low], b = ring_[middle], c = ring_[high];
            patch.has_doubtful_chord |= (middle - low > 1) & block_.share_circle(a, b);
            patch.has_doubtful_chord |= (high - middle > 1) & block_.share_circle(b, c);
            const int facet = facets_.add({a, b, c});
            facets_.link(Facets::edge_of(facet, 2), twin);
            Polygon smaller{low, middle, Facets::edge_of(facet, 0)},
                larger{middle, high, Facets::edge_of(facet, 1)};
            if (middle - low >= high - middle) std::swap(smaller, larger);
            const bool has_two = smaller.high - smaller.low > 1;
            if (has_two) polygons_.push_back(larger);
            polygon = has_two ? smaller : larger;
        }
    }

    // Gift-wrapping: the first point that a plane meets as it turns about the closing edge. A chord
    // of one circle is no hull edge within the patch, so it is the last resort.
    MOLPEEL_INLINE int apex(int low, int high, bool has_holes) const {
        const int a = ring_[low], c = ring_[high];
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
                const bool chord = (b != ring_[low + 1] && block_.share_circle(a, b)) ||
                                   (b != ring_[high - 1] && block_.share_circle(b, c));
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

    void fan(Patch& patch, const Vec3& middle) {
        const int hub = block_.add_new_point(patch, middle), size = int(ring_.size());
        for (int k = 0; k < size; ++k) facets_.add({ring_[k], ring_[(k + 1) % size], hub});
        for (int k = 0; k < size; ++k) {
            facets_.link(Facets::edge_of(patch.first_facet + k, 1),
                         Facets::edge_of(patch.first_facet + (k + 1) % size, 2));
        }
    }

    // Pairs edges by their ends, and checks that no two run the same way.
    void link_loose_edges(const Patch& patch) {
        std::vector<std::array<int, 3>> edges;
        for (int facet = patch.first_facet; facet < facets_.count; ++facet) {
            for (int edge = Facets::edge_of(facet, 0); edge < Facets::edge_of(facet, 3); ++edge)
                edges.push_back({facets_.starts[edge], facets_.starts[Facets::after(edge)], edge});
        }
        std::ranges::sort(edges);
        for (std::size_t k = 0; k < edges.size(); ++k) {
            const auto [from, to, edge] = edges[k];
            if (k > 0 && edges[k - 1][0] == from && edges[k - 1][1] == to) {
                throw Inconsistent("the mesh of a face repeats an edge");
            }
            const auto twin = std::ranges::lower_bound(edges, std::array{to, from, 0});
            if (twin != edges.end() && (*twin)[0] == to && (*twin)[1] == from)
                facets_.link(edge, (*twin)[2]);
        }
    }

    SpherePatches& block_;
    Facets& facets_;
    Buffer<int> ring_;  // The polygon that is being filled.
    Buffer<Polygon> polygons_;
};

void SpherePatches::fill_boundaries() {
    facets_.clear();
    // A ring has no more facets than points. A link to a hole adds two; a whole sphere has eight.
    facets_.make_room(int(points_.size() + 2 * arcs_.size() + 8 * patch_count_));
    vectorised([&] {
        BoundaryFiller filler(*this);
        for (Patch& patch : patches()) filler.fill(patch);
    });
}

}  // namespace molpeel
