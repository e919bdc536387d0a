// Triangles between points of the unit sphere, each of which knows its neighbours.
#pragma once

#include <algorithm>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"

namespace molpeel {

// Edge k of a facet leaves its corner k. Four numbers to a facet spare a division.
struct Facets {
    // Facet 0, and its first edge, stand for all that is beyond a boundary.
    static constexpr int border = 0;

    static int edge_of(int facet, int k = 0) { return 4 * facet + k; }
    static int facet_of(int edge) { return edge >> 2; }
    static int after(int edge) { return (edge & ~3) | (1 << (edge & 3) & 3); }

    int count = 0;
    Buffer<int> starts, twins;  // Of edges.

    void clear() {
        count = 0;
        make_room(1);
        add({0, 0, 0});
    }
    void make_room(int more) {
        grow_to(starts, edge_of(count + more));
        grow_to(twins, edge_of(count + more));
    }
    // There must be room.
    int add(const Triangle& corners) {
        const int first = edge_of(count);
        for (int k = 0; k < 3; ++k) starts[first + k] = corners[k];
        std::fill_n(&twins[first], 4, border);
        return count++;
    }
    Triangle corners(int facet) const {
        const int* first = &starts[edge_of(facet)];
        return {first[0], first[1], first[2]};
    }
    void link(int edge, int twin) { twins[edge] = twin, twins[twin] = edge; }
};

// Positive if d lies beyond the plane of the anticlockwise triangle a, b, c.
inline double beyond(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
    return dot(cross(b - a, c - a), d - a);
}

}  // namespace molpeel
