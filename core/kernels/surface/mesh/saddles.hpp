// Saddles as grids. Their rims are the points that convex and concave faces are meshed between.
#pragma once

#include "surface/accessible.hpp"
#include "surface/mesh/mesh.hpp"
#include "surface/mesh/spacing.hpp"

namespace molpeel {

class Saddles {
  public:
    // Plans the grids. Their vertices and triangles are the mesh's first.
    Saddles(const Accessible& surface, const Spacing& spacing, Job& job);

    int vertex_count() const { return vertex_count_; }
    int triangle_count() const { return triangle_count_; }
    void write(Mesh& mesh, Job& job) const;

    // Each of these visits the vertices of one rim in order, all but the last.
    // The contact with an arc's own atom:
    template <class Visit>
    void along_contact(int arc, Visit visit) const {
        const bool own = grids_[arc].rows > 0;
        const int owner = own ? arc : surface_.arcs[arc].twin;
        const Grid& grid = grids_[owner];
        const int row = own ? 0 : grid.rows, column = own ? 0 : grid.columns, step = own ? 1 : -1;
        const bool open = surface_.arcs[arc].probe != none;
        const int start = row_start(grid, row, open);
        visit(open ? corner(arc) : start);
        for (int k = 1; k < grid.columns; ++k) visit(start + column + k * step);
    }
    // The profile at an arc's start, away from its atom, as far as a cusp if there is one:
    template <class Visit>
    void along_profile(int arc, Visit visit) const {
        const Grid& grid = grids_[arc];
        visit(corner(arc));
        if (grid.rows == 0) return back_along_profile(surface_.arcs[arc].twin, visit);
        for (int row = 1; row < grid.rows; ++row) visit(row_start(grid, row, true));
    }
    // And on from the other cusp:
    template <class Visit>
    void from_cusp(int arc, Visit visit) const {
        const int twin = surface_.arcs[arc].twin;
        visit(grids_[twin].cusp != none ? grids_[twin].cusp : corner(arc));
        back_along_profile(twin, visit);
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

    int corner(int arc) const {
        const int probe = surface_.arcs[arc].probe;
        const auto& arcs = surface_.probes[probe].arcs;
        return 3 * probe + (arcs[1] == arc) + 2 * (arcs[2] == arc);
    }

    // The number of a row's column 0, were that no corner or cusp. A grid is open unless it goes
    // right round its torus.
    static int row_start(const Grid& grid, int row, bool open) {
        if (!open) return grid.first_vertex + row * grid.columns;
        const int corners_passed = 1 + (row > 0) + (row == grid.rows);
        return grid.first_vertex + row * (grid.columns + 1) - corners_passed;
    }

    // The last column, from its last row to its first, without those two.
    template <class Visit>
    void back_along_profile(int arc, Visit visit) const {
        const Grid& grid = grids_[arc];
        for (int row = grid.rows - 1; row > 0; --row)
            visit(row_start(grid, row, true) + grid.columns);
    }

    struct Workspace {
        Buffer<int> numbers;
        Buffer<Vec3> spokes;
    };

    Grid plan(int arc, const Spacing& spacing) const;
    void number(int arc);
    void write_corners(int probe, Mesh& mesh) const;
    void number_grid(int arc, Buffer<int>& numbers) const;
    void write_grid(int arc, Mesh& mesh, Workspace& workspace) const;

    const Accessible& surface_;
    Buffer<Grid> grids_;
    int vertex_count_, triangle_count_ = 0;
};

}  // namespace molpeel
