#include "surface/mesh/saddles.hpp"

#include "surface/concave.hpp"
#include "surface/tori.hpp"

namespace molpeel {

Saddles::Saddles(const Accessible& surface, const Spacing& spacing, Job& job)
    : surface_(surface),
      grids_(surface.arcs.size()),
      rims_(surface.arcs.size()),
      vertex_count_(3 * int(surface.probes.size())) {
    const auto leads = [&](int k) { return surface.arcs[k].leads(); };
    job.for_each_block("planning saddles", grids_.size(), 1024, [&](Block block) {
        for_each_torus(surface, chosen_in(block, leads), [&](int k, const Torus& torus) {
            const ProbeArc& arc = surface.arcs[k];
            grids_[k] = plan(arc, torus, spacing);
            grids_[arc.twin] = {0, 0, 0, 0, none};
            if (!torus.cusps) return;
            const Torus back(*surface.balls, arc.neighbour, arc.atom);
            if (back.cusps) grids_[arc.twin] = plan(surface.arcs[arc.twin], back, spacing);
        });
    });
    for (int k = 0; k < int(grids_.size()); ++k) number(k);
}

MOLPEEL_INLINE Saddles::Grid Saddles::plan(const ProbeArc& arc, const Torus& torus,
                                           const Spacing& spacing) const {
    const Balls& balls = *surface_.balls;
    const Torus::Latitude last = torus.cusps ? torus.cusp(balls.probe()) : torus.far;
    const double widest = torus.radius - balls.probe() * std::min(torus.near.cosine, last.cosine);
    const double angle = std::abs(Torus::angle_between(torus.near, last));
    const int columns =
        std::max(spacing.steps_around(widest, arc.sweep), surface_.least_steps(arc));
    return {spacing.steps_across_saddle(balls.probe(), angle), columns, 0, 0,
            torus.cusps ? 0 : none};
}

MOLPEEL_INLINE void Saddles::number(int index) {
    Grid& grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const bool horn = grid.cusp != none, open = arc.probe != none;
    grid.first_vertex = vertex_count_;
    grid.first_triangle = triangle_count_;
    const int vertices = (grid.rows + !horn) * (grid.columns + open) - open * (horn ? 2 : 4);
    vertex_count_ += (grid.rows > 0) * vertices;
    triangle_count_ += (2 * grid.rows - horn) * grid.columns;
    if (!horn) return;
    // All the horns that one body of solvent has at this end of the torus meet at one vertex.
    for (int k = surface_.first_arc[arc.atom]; k < index; ++k) {
        const ProbeArc& earlier = surface_.arcs[k];
        if (earlier.neighbour != arc.neighbour) continue;
        if (surface_.body_of_arc(k) != surface_.body_of_arc(index)) continue;
        grid.cusp = grids_[k].cusp;
        return;
    }
    grid.cusp = vertex_count_++;
}

// Each stage has a loop of its own. The first does arithmetic with hardly a branch, and the
// others branch only on counts that are at hand.
void Saddles::write(Mesh& mesh, Job& job) {
    job.for_each_block("meshing corners", surface_.probes.size(), 1024, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) write_corners(int(k), mesh);
    });
    const auto has_grid = [&](int arc) { return grids_[arc].rows > 0; };
    job.for_each_block("meshing saddles", grids_.size(), 512, [&](Block block) {
        std::vector<Sweep> sweeps;
        sweeps.reserve(block.end - block.begin);
        for_each_torus(surface_, chosen_in(block, has_grid), [&](int arc, const Torus& torus) {
            sweeps.push_back(sweep_of(arc, torus));
            note_rims(arc);
        });
        Buffer<Vec3> spokes;
        for (const Sweep& sweep : sweeps) {
            write_vertices(sweep, mesh, spokes);
            write_triangles(sweep.arc, mesh);
        }
    });
    std::fill_n(mesh.kinds.data(), triangle_count_, FaceKind::saddle);
}

void Saddles::write_corners(int index, Mesh& mesh) const {
    const Balls& balls = *surface_.balls;
    const Probe& probe = surface_.probes[index];
    const auto towards = contacts(balls, probe);
    for (int k = 0; k < 3; ++k) {
        const Vec3 position = probe.centre + balls.probe() * towards[k] + balls.origin();
        mesh.set_vertex(3 * index + k, {position, -towards[k], balls.row(probe.atoms[k]), false,
                                        surface_.body_of_probe(index)});
    }
}

MOLPEEL_INLINE Saddles::Sweep Saddles::sweep_of(int index, const Torus& torus) const {
    const Balls& balls = *surface_.balls;
    const Grid& grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const Torus::Latitude last = torus.cusps ? torus.cusp(balls.probe()) : torus.far;
    return {index,
            torus.centre + balls.origin(),
            torus.axis,
            torus.radius,
            Spoke(torus.outward(surface_, arc), torus.axis, arc.sweep / grid.columns),
            Spoke({torus.near.cosine, torus.near.sine, 0}, {0, 0, -1},
                  Torus::angle_between(torus.near, last) / grid.rows)};
}

MOLPEEL_INLINE void Saddles::note_rims(int index) {
    const Grid& grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const bool open = arc.probe != none;
    const int top = row_start(grid, 0, open), start = open ? corner(arc) : top;
    rims_[index] = {{start, top + 1, 1, grid.columns - 1},
                    {start, row_start(grid, 1, open), grid.columns + 1, grid.rows - 1}};
    if (grid.cusp != none) return;
    const int bottom = row_start(grid, grid.rows, open);
    const int twin_start = open ? corner(surface_.arcs[arc.next], 2) : bottom;
    rims_[arc.twin] = {{twin_start, bottom + grid.columns - 1, -1, grid.columns - 1},
                       last_column(grid, twin_start)};
}

void Saddles::write_vertices(const Sweep& sweep, Mesh& mesh, Buffer<Vec3>& spokes) const {
    const Balls& balls = *surface_.balls;
    const Grid grid = grids_[sweep.arc];
    const ProbeArc& arc = surface_.arcs[sweep.arc];
    const bool open = arc.probe != none, horn = grid.cusp != none;
    const int body = surface_.body_of_arc(sweep.arc), width = grid.columns + 1;
    const double probe = balls.probe();

    grow_to(spokes, width);
    Spoke outward = sweep.outward, latitude = sweep.latitude;
    for (int column = 0; column < width; ++column, outward.advance()) spokes[column] = *outward;
    const auto write_vertex = [&](int vertex, int column, int atom, bool crease) {
        const Vec3 normal = (*latitude).x * spokes[column] - (*latitude).y * sweep.axis;
        const Vec3 position = sweep.centre + sweep.radius * spokes[column] - probe * normal;
        mesh.set_vertex(vertex, {position, normal, atom, crease, body});
    };
    for (int row = 0; row <= grid.rows - horn; ++row, latitude.advance()) {
        const int atom = balls.row(horn || 2 * row <= grid.rows ? arc.atom : arc.neighbour);
        const int start = row_start(grid, row, open);
        const int corners = open & ((row == 0) | (row == grid.rows));
        for (int column = corners; column < width - corners; ++column) {
            const bool goes_round = !open && column == grid.columns;
            write_vertex(goes_round ? start : start + column, column, atom, false);
        }
    }
    // An earlier horn may have written the cusp.
    if (grid.cusp >= grid.first_vertex) {
        write_vertex(grid.cusp, grid.columns, balls.row(arc.atom), true);
    }
}

void Saddles::write_triangles(int index, Mesh& mesh) const {
    const Grid grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const ProbeArc& next = surface_.arcs[arc.next];
    const bool open = arc.probe != none;
    // A row's vertices count up from `start`, but for those at its two ends.
    struct Row {
        int first, start, last;
    };
    const auto row_at = [&](int row) -> Row {
        const int start = row_start(grid, row, open);
        if (!open) return {start, start, start};
        if (row == 0) return {corner(arc), start, corner(next)};
        if (row == grid.rows) return {corner(arc, 1), start, corner(next, 2)};
        return {start, start, start + grid.columns};
    };
    Triangle* triangle = &mesh.triangles[grid.first_triangle];
    Row upper = row_at(0);
    for (int row = 1; row <= grid.rows; ++row) {
        const Row lower = row_at(row);
        const bool at_cusp = grid.cusp != none && row == grid.rows;
        for (int k = 1, above = upper.first, below = lower.first; k <= grid.columns; ++k) {
            const int next_above = k < grid.columns ? upper.start + k : upper.last;
            const int next_below = k < grid.columns ? lower.start + k : lower.last;
            *triangle++ = {next_above, above, at_cusp ? grid.cusp : below};
            if (!at_cusp) *triangle++ = {next_above, below, next_below};
            above = next_above, below = next_below;
        }
        upper = lower;
    }
}

}  // namespace molpeel
