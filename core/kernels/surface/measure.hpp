// Areas and volumes in closed form. Volumes follow from the divergence theorem.
#pragma once

#include "surface/surface.hpp"

namespace molpeel {

// The columns of a measure. They add up over faces.
struct Measure {
    double convex, saddle, concave, accessible;  // Areas.
    double volume, accessible_volume;
    Vec3 moment;  // The integral of the position over the excluded surface.

    void add(const Measure& part);
};

Measure convex_measure(const Balls& balls, const AccessibleFace& face);
// The half of a saddle that is nearer the contact with the arc's own atom.
Measure half_saddle_measure(const Accessible& surface, const ProbeArc& arc);
Measure concave_measure(const Surface& surface, int probe, const Patch& patch);
// The whole triangle of a probe that nothing cuts.
Patch uncut_patch(const Balls& balls, const Probe& probe);

struct Measures {
    std::vector<Measure> bodies;
    // For each ball. A concave face is shared equally by the atoms that its probe touches.
    struct Areas {
        double convex, saddle, concave, accessible;
        Areas operator/(double n) const {
            return {convex / n, saddle / n, concave / n, accessible / n};
        }
    };
    Buffer<Areas> balls;
};

Measures measure(const Surface& surface, Job& job);

}  // namespace molpeel
