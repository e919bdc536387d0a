// The edges and tetrahedra that belong to one cell, and the polygons that cut them.
#pragma once

#include <utility>

#include "lattice/marcher.hpp"

namespace molpeel::lattice {

// The sites that a cell's edges and tetrahedra use: its eight corners, its centre, and the centres
// of the next cell along each axis. A cell's pattern has one bit for each.
constexpr int cell_sites = 12, own_centre = 8;
constexpr Site site_of_cell[cell_sites] = {
    {{0, 0, 0}, 0}, {{1, 0, 0}, 0}, {{0, 1, 0}, 0}, {{1, 1, 0}, 0}, {{0, 0, 1}, 0}, {{1, 0, 1}, 0},
    {{0, 1, 1}, 0}, {{1, 1, 1}, 0}, {{0, 0, 0}, 1}, {{1, 0, 0}, 1}, {{0, 1, 0}, 1}, {{0, 0, 1}, 1}};

constexpr int cell_edges = 14;
constexpr std::array<int, 2> edge_of_cell[cell_edges] = {{0, 1}, {0, 2}, {0, 4},  {8, 0}, {8, 1},
                                                         {8, 2}, {8, 3}, {8, 4},  {8, 5}, {8, 6},
                                                         {8, 7}, {8, 9}, {8, 10}, {8, 11}};

// An edge, by the corner of this cell at which its own cell starts, and its number there.
struct EdgeName {
    std::uint8_t corner, edge;
};

// Anticlockwise from outside.
struct Polygon {
    int size = 0;
    std::array<EdgeName, 4> edges;
};

// Sets of a cell's edges and tetrahedra, one bit each, for some set of its sites.
struct Parts {
    std::uint16_t edges_cut, edges_touched, tetrahedra_cut, tetrahedra_halved, tetrahedra_touched;
};

class Tetrahedra {
  public:
    static constexpr int count = 12;

    Tetrahedra() {
        constexpr int face[3][4] = {{1, 3, 7, 5}, {2, 3, 7, 6}, {4, 5, 7, 6}};
        for (int t = 0; t < count; ++t) {
            const int* ring = face[t / 4];
            sites_[t] = {own_centre, own_centre + 1 + t / 4, ring[t % 4], ring[(t + 1) % 4]};
            for (int solid = 1; solid < 15; ++solid) polygons_[t][solid] = cut(sites_[t], solid);
        }
        for (unsigned pattern = 0; pattern < std::size(parts_); ++pattern) {
            Parts& parts = parts_[pattern];
            for (int edge = 0; edge < cell_edges; ++edge) {
                const int ends =
                    (pattern >> edge_of_cell[edge][0] & 1) + (pattern >> edge_of_cell[edge][1] & 1);
                parts.edges_cut |= (ends == 1) << edge;
                parts.edges_touched |= (ends > 0) << edge;
            }
            for (int t = 0; t < count; ++t) {
                parts.tetrahedra_cut |= (polygon(t, pattern).size > 0) << t;
                parts.tetrahedra_halved |= (polygon(t, pattern).size == 4) << t;
                parts.tetrahedra_touched |= (bits(t, pattern) > 0) << t;
            }
        }
    }

    const Parts& parts(unsigned pattern) const { return parts_[pattern]; }
    const Polygon& polygon(int t, unsigned pattern) const { return polygons_[t][bits(t, pattern)]; }

  private:
    // The four bits of a cell's pattern that belong to one tetrahedron.
    unsigned bits(int t, unsigned pattern) const {
        unsigned result = 0;
        for (int k = 0; k < 4; ++k) result |= (pattern >> sites_[t][k] & 1) << k;
        return result;
    }

    static Vec3 at(int site) { return site_of_cell[site].position(); }

    static EdgeName name(int a, int b) {
        for (int corner = 0; corner < 8; ++corner) {
            for (int edge = 0; edge < cell_edges; ++edge) {
                const auto [from, to] = edge_of_cell[edge];
                // No two edges share a midpoint.
                if (2.0 * at(corner) + at(from) + at(to) == at(a) + at(b)) {
                    return {std::uint8_t(corner), std::uint8_t(edge)};
                }
            }
        }
        throw std::logic_error("a tetrahedron has an edge that no cell owns");
    }

    static Polygon cut(const std::array<int, 4>& sites, int solid) {
        std::vector<std::array<int, 2>> ends;
        for (int inner = 0; inner < 4; ++inner) {
            for (int outer = 0; outer < 4; ++outer) {
                if (solid >> inner & ~solid >> outer & 1)
                    ends.push_back({sites[inner], sites[outer]});
            }
        }
        if (ends.size() == 4) std::swap(ends[2], ends[3]);
        const auto middle = [&](int k) { return at(ends[k][0]) + at(ends[k][1]); };
        const Vec3 normal = cross(middle(1) - middle(0), middle(2) - middle(0));
        if (dot(normal, at(ends[0][1]) - at(ends[0][0])) < 0)
            std::reverse(ends.begin(), ends.end());
        Polygon polygon;
        for (const auto& [a, b] : ends) polygon.edges[polygon.size++] = name(a, b);
        return polygon;
    }

    std::array<int, 4> sites_[count];
    Polygon polygons_[count][16] = {};
    Parts parts_[1 << cell_sites] = {};
};

}  // namespace molpeel::lattice
