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

struct Areas {
    double convex, saddle, concave, accessible;
};

struct Measures {
    std::vector<Measure> bodies;
    Buffer<Areas> faces;    // Each accessible face's, with its halves of the saddles around it.
    Buffer<double> probes;  // Concave areas.
};

Measures measure(const Surface& surface, Job& job);

// Calls give(body, row, areas) for every share that an atom has in a face. A concave face is
// shared equally by the atoms that its probe touches, and a ball by the atoms that coincide in it.
template <class Give>
void share_out(const Accessible& surface, const Measures& measures, Give give) {
    const Balls& balls = *surface.balls;
    const auto give_ball = [&](int body, int ball, const Areas& whole) {
        const double part = 1.0 / balls.copies(ball);
        for (int copy = 0; copy < balls.copies(ball); ++copy) {
            give(body, balls.row(ball + copy),
                 Areas{part * whole.convex, part * whole.saddle, part * whole.concave,
                       part * whole.accessible});
        }
    };
    for (int face = 0; face < int(surface.faces.size()); ++face) {
        give_ball(surface.body_of_face(face), surface.faces[face].atom, measures.faces[face]);
    }
    auto next = surface.touches.begin();
    for (int probe = 0; probe < int(measures.probes.size()); ++probe) {
        auto touch = next;
        while (next != surface.touches.end() && next->probe == probe) ++next;
        const Areas share{0, 0, measures.probes[probe] / double(3 + (next - touch)), 0};
        const int body = surface.bodies.empty() ? 0 : surface.body_of_probe(probe);
        for (const int atom : surface.probes[probe].atoms) give_ball(body, atom, share);
        for (; touch != next; ++touch) give_ball(body, touch->atom, share);
    }
}

// An atom's whole share of one body's surface, as a row of a table.
struct Lining {
    double body, row, area, accessible;
};

// In order of body, then of row.
std::vector<Lining> linings(const Accessible& surface, const Measures& measures);

}  // namespace molpeel
