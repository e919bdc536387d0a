// Points along the arcs where two spheres meet at an angle: two probes, or two atoms with no
// probe between them. Three such arcs meet at a corner.
#pragma once

#include "surface/contour.hpp"
#include "surface/mesh/mesh.hpp"
#include "surface/mesh/rim.hpp"
#include "surface/mesh/spacing.hpp"
#include "surface/mesh/spoke.hpp"

namespace molpeel {

// One side of a crease, as its sphere sees it.
struct CreaseArc {
    int sphere, across, before;  // Numbers of spheres; `before` is below 0 where there is none.
    int next, twin;
    double sweep;
    int least_steps;
    Cap<double> cap;
    Vec3 start;
};

// `Spheres` gives arc(k), radius(sphere) and vertex(k, direction), for `count` arcs. An arc whose
// `across` is below 0 is no crease. Arcs that start at a cusp leave that vertex to the caller.
template <class Spheres>
class Creases {
  public:
    Creases(const Spheres& spheres, std::size_t count, int first_vertex, const Spacing& spacing,
            Job& job)
        : spheres_(spheres), runs_(count), end_(first_vertex) {
        job.for_each_block("planning creases", count, 2048, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) runs_[k] = plan(int(k), spacing);
        });
        for (Run& run : runs_) {
            end_ += run.keeps_start;
            run.first = end_;
            end_ += std::max(run.steps - 1, 0);
        }
    }

    // One past the number of the last vertex.
    int end() const { return end_; }

    void write(Mesh& mesh, Job& job) const {
        job.for_each_block("meshing creases", runs_.size(), 1024, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) {
                if (runs_[k].steps > 0) write_run(int(k), mesh);
            }
        });
    }

    int start(int arc) const {
        if (runs_[arc].keeps_start) return runs_[arc].first - 1;
        return start(runs_[runs_[arc].twin].next);
    }

    // With the vertex at its start, which is a cusp or start(arc).
    Rim rim(int arc, int first) const {
        const Run &own = runs_[arc], &twin = runs_[own.twin];
        if (own.steps > 0) return {first, own.first, 1, own.steps - 1};
        return {first, twin.first + twin.steps - 2, -1, twin.steps - 1};
    }

  private:
    // Of the spheres that share a point, the first keeps it. The others have no steps.
    struct Run {
        int first, steps, next, twin;
        bool keeps_start;
    };

    Run plan(int index, const Spacing& spacing) const {
        const CreaseArc arc = spheres_.arc(index);
        Run run{0, 0, arc.next, arc.twin, false};
        if (arc.across < arc.sphere) return run;
        const double sine = std::sqrt(std::max(0.0, 1 - arc.cap.height * arc.cap.height));
        const int steps = spacing.steps_around(spheres_.radius(arc.sphere) * sine, arc.sweep);
        run.steps = std::max(steps, arc.least_steps);
        run.keeps_start = arc.before == none || arc.before > arc.sphere;
        return run;
    }

    void write_run(int index, Mesh& mesh) const {
        const Run& run = runs_[index];
        const CreaseArc arc = spheres_.arc(index);
        const Vec3 middle = dot(arc.start, arc.cap.axis) * arc.cap.axis;
        Spoke spoke(arc.start - middle, arc.cap.axis, arc.sweep / run.steps);
        for (int step = 0; step < run.steps; ++step, spoke.advance()) {
            if (step == 0 && !run.keeps_start) continue;
            Vertex vertex = spheres_.vertex(index, middle + *spoke);
            vertex.crease = true;
            mesh.set_vertex(run.first + step - 1, vertex);
        }
    }

    const Spheres& spheres_;
    Buffer<Run> runs_;
    int end_;
};

}  // namespace molpeel
