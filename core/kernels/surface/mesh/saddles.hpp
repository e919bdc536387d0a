// Saddles as grids. Their rims are the points that convex and concave faces are meshed between.
#pragma once

#include "surface/accessible.hpp"
#include "surface/mesh/mesh.hpp"
#include "surface/mesh/rim.hpp"
#include "surface/mesh/spacing.hpp"
#include "surface/mesh/spoke.hpp"
#include "surface/torus.hpp"

namespace molpeel {

class Saddles {
  public:
    // Plans the grids. Their vertices and triangles are the mesh's first.
    Saddles(const Accessible& surface, const Spacing& spacing, Job& job);

    int vertex_count() const { return vertex_count_; }
    int triangle_count() const { return triangle_count_; }
    void write(Mesh& mesh, Job& job);

    // These three hold once the grids are written. The contact with an arc's own atom:
    const Rim& contact(int arc) const { return rims_[arc].contact; }
    // The profile at an arc's start, away from its atom, as far as a cusp if there is one:
    const Rim& profile(int arc) const { return rims_[arc].profile; }
    // And on from the other cusp:
    Rim from_cusp(int arc) const {
        const Grid& grid = grids_[surface_.arcs[arc].twin];
        return grid.cusp == none ? profile(arc) : last_column(grid, grid.cusp);
    }
    // The cusp nearer an arc's own atom.
    int cusp(int arc) const { return grids_[arc].cusp; }

  private:
    // Row 0 is the contact with the arc's own atom, and column 0 the profile at its start. The
    // last row is the other contact, and then the twin has no grid; or it is a cusp, and the twin
    // has the other horn. Corners are numbered by their probes, three to each.
    struct Grid {
        int rows, columns;  // Of cells.
        int first_vertex, first_triangle;
        int cusp;
    };

    struct Rims {
        Rim contact, profile;
    };
    // What the vertices of a grid are worked out from.
    struct Sweep {
        int arc;
        Vec3 centre, axis;
        double radius;
        Spoke outward, latitude;
    };

    // A probe's corners run from its first atom to the neighbour, and on to the one before.
    static int corner(const ProbeArc& arc, int onward = 0) {
        const int place = !arc.keeps_probe() * (1 + (arc.neighbour < arc.before));
        return 3 * arc.probe + (place + onward) % 3;
    }

    // The number of a row's column 0, were that no corner or cusp. A grid is open unless it goes
    // right round its torus.
    static int row_start(const Grid& grid, int row, bool open) {
        if (!open) return grid.first_vertex + row * grid.columns;
        const int corners_passed = 1 + (row > 0) + (row == grid.rows);
        return grid.first_vertex + row * (grid.columns + 1) - corners_passed;
    }

    // The last column, from its last row to its first.
    static Rim last_column(const Grid& grid, int start) {
        const int width = grid.columns + 1;
        return {start, row_start(grid, grid.rows - 1, true) + grid.columns, -width, grid.rows - 1};
    }

    Grid plan(const ProbeArc& arc, const Torus& torus, const Spacing& spacing) const;
    void number(int arc);
    void write_corners(int probe, Mesh& mesh) const;
    Sweep sweep_of(int arc, const Torus& torus) const;
    void note_rims(int arc);
    void write_vertices(const Sweep& sweep, Mesh& mesh, Buffer<Vec3>& spokes) const;
    void write_triangles(int arc, Mesh& mesh) const;

    const Accessible& surface_;
    Buffer<Grid> grids_;
    Buffer<Rims> rims_;
    int vertex_count_, triangle_count_ = 0;
};

}  // namespace molpeel
