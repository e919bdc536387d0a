#include "surface/mesh/saddles.hpp"

#include "surface/concave.hpp"
#include "surface/mesh/spoke.hpp"
#include "surface/torus.hpp"

namespace molpeel {

Saddles::Saddles(const Accessible& surface, const Spacing& spacing, Job& job)
    : surface_(surface),
      grids_(surface.arcs.size()),
      vertex_count_(3 * int(surface.probes.size())) {
    job.for_each_block("planning saddles", grids_.size(), 1024, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) {
            const ProbeArc& arc = surface.arcs[k];
            if (arc.atom > arc.neighbour) continue;
            grids_[k] = plan(int(k), spacing);
            grids_[arc.twin] = grids_[k].cusp == none ? Grid{} : plan(arc.twin, spacing);
        }
    });
    for (int k = 0; k < int(grids_.size()); ++k) {
        if (grids_[k].rows > 0) number(k);
    }
}

Saddles::Grid Saddles::plan(int index, const Spacing& spacing) const {
    const Balls& balls = *surface_.balls;
    const ProbeArc& arc = surface_.arcs[index];
    const Torus torus(balls, arc.atom, arc.neighbour);
    if (!torus.cusps && arc.atom > arc.neighbour) return {};
    const Torus::Latitude last = torus.cusps ? torus.cusp(balls.probe()) : torus.far;
    const double widest = torus.radius - balls.probe() * std::min(torus.near.cosine, last.cosine);
    const double angle = std::abs(Torus::angle_between(torus.near, last));
    const int columns =
        std::max(spacing.steps_around(widest, arc.sweep), surface_.least_steps(arc));
    return {spacing.steps_across_saddle(balls.probe(), angle), columns, 0, 0,
            torus.cusps ? 0 : none};
}

void Saddles::number(int index) {
    Grid& grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const bool horn = grid.cusp != none, open = arc.probe != none;
    grid.first_vertex = vertex_count_;
    grid.first_triangle = triangle_count_;
    vertex_count_ += (grid.rows + !horn) * (grid.columns + open) - open * (horn ? 2 : 4);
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

void Saddles::write(Mesh& mesh, Job& job) const {
    job.for_each_block("meshing saddles", grids_.size(), 512, [&](Block block) {
        Workspace workspace;
        for (int k = int(block.begin); k < int(block.end); ++k) {
            const ProbeArc& arc = surface_.arcs[k];
            if (arc.keeps_probe()) write_corners(arc.probe, mesh);
            if (grids_[k].rows > 0) write_grid(k, mesh, workspace);
        }
    });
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

// Row by row.
void Saddles::number_grid(int index, Buffer<int>& numbers) const {
    const Grid grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const bool open = arc.probe != none;
    const int width = grid.columns + 1, last_row = grid.rows * width;
    numbers.resize(last_row + width);
    for (int row = 0; row <= grid.rows; ++row) {
        const int start = row_start(grid, row, open);
        for (int column = 0; column < width; ++column)
            numbers[row * width + column] = start + column;
        if (!open) numbers[row * width + grid.columns] = start;
    }
    if (open) {
        numbers[0] = corner(index);
        numbers[grid.columns] = corner(arc.next);
        numbers[last_row] = corner(surface_.arcs[arc.twin].next);
        numbers[last_row + grid.columns] = corner(arc.twin);
    }
    if (grid.cusp != none) std::fill_n(&numbers[last_row], width, grid.cusp);
}

void Saddles::write_grid(int index, Mesh& mesh, Workspace& workspace) const {
    const Balls& balls = *surface_.balls;
    const Grid grid = grids_[index];
    const ProbeArc& arc = surface_.arcs[index];
    const Torus torus(balls, arc.atom, arc.neighbour);
    const Torus::Latitude last = torus.cusps ? torus.cusp(balls.probe()) : torus.far;
    const Vec3 centre = torus.centre + balls.origin(), axis = torus.axis;
    const double radius = torus.radius, probe = balls.probe();
    const int body = surface_.body_of_arc(index), width = grid.columns + 1;

    auto& [numbers, spokes] = workspace;
    number_grid(index, numbers);
    spokes.resize(width);
    Spoke outward(torus.outward(surface_, arc), axis, arc.sweep / grid.columns);
    for (Vec3& spoke : spokes) spoke = *outward, outward.advance();
    Spoke latitude({torus.near.cosine, torus.near.sine, 0}, {0, 0, -1},
                   Torus::angle_between(torus.near, last) / grid.rows);
    for (int row = 0; row <= grid.rows; ++row, latitude.advance()) {
        const int atom = balls.row(torus.cusps || 2 * row <= grid.rows ? arc.atom : arc.neighbour);
        const bool at_cusp = torus.cusps && row == grid.rows;
        const int* in_row = &numbers[row * width];
        // Corners, and a cusp that an earlier horn has, are written elsewhere.
        const int skipped = in_row[0] < grid.first_vertex;
        if (at_cusp && skipped) break;
        const double cosine = (*latitude).x;
        const Vec3 along_axis = (*latitude).y * axis;
        for (int column = at_cusp ? grid.columns : skipped; column < width - skipped; ++column) {
            const Vec3 normal = cosine * spokes[column] - along_axis;
            const Vec3 position = centre + radius * spokes[column] - probe * normal;
            mesh.set_vertex(in_row[column], {position, normal, atom, at_cusp, body});
        }
    }

    Triangle* triangle = &mesh.triangles[grid.first_triangle];
    for (int row = 0; row < grid.rows; ++row) {
        const int *upper = &numbers[row * width], *lower = upper + width;
        const bool at_cusp = torus.cusps && row + 1 == grid.rows;
        for (int k = 0; k < grid.columns; ++k) {
            *triangle++ = {upper[k + 1], upper[k], lower[k]};
            if (!at_cusp) *triangle++ = {upper[k + 1], lower[k], lower[k + 1]};
        }
    }
    std::fill_n(&mesh.kinds[grid.first_triangle], (2 * grid.rows - torus.cusps) * grid.columns,
                FaceKind::saddle);
}

}  // namespace molpeel
