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
        for (int k = 0; k < grid.columns; ++k) {
            visit(own ? vertex(owner, 0, k) : vertex(owner, grid.rows, grid.columns - k));
        }
    }
    // The profile at an arc's start, away from its atom, as far as a cusp if there is one:
    template <class Visit>
    void along_profile(int arc, Visit visit) const {
        if (grids_[arc].rows == 0) return from_cusp(arc, visit);
        for (int row = 0; row < grids_[arc].rows; ++row) visit(vertex(arc, row, 0));
    }
    // And on from the other cusp:
    template <class Visit>
    void from_cusp(int arc, Visit visit) const {
        const int twin = surface_.arcs[arc].twin;
        const Grid& grid = grids_[twin];
        for (int row = grid.rows; row > 0; --row) visit(vertex(twin, row, grid.columns));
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

    int vertex(int index, int row, int column) const {
        const Grid& grid = grids_[index];
        const ProbeArc& arc = surface_.arcs[index];
        if (row == grid.rows && grid.cusp != none) return grid.cusp;
        if (arc.probe == none)
            return grid.first_vertex + row * grid.columns + column % grid.columns;
        if (row == 0 && column == 0) return corner(index);
        if (row == 0 && column == grid.columns) return corner(arc.next);
        if (row == grid.rows && column == 0) return corner(surface_.arcs[arc.twin].next);
        if (row == grid.rows && column == grid.columns) return corner(arc.twin);
        const int corners_passed = 1 + (row > 0) + (row == grid.rows);
        return grid.first_vertex + row * (grid.columns + 1) + column - corners_passed;
    }

    Grid plan(int arc, const Spacing& spacing) const;
    void number(int arc);
    void write_corners(int probe, Mesh& mesh) const;
    void write_grid(int arc, Mesh& mesh, Buffer<int>& numbers) const;

    const Accessible& surface_;
    Buffer<Grid> grids_;
    int vertex_count_, triangle_count_ = 0;
};

}  // namespace molpeel
