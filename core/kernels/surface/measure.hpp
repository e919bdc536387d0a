// Areas and volumes in closed form. Volumes follow from the divergence theorem.
#pragma once

#include "surface/surface.hpp"
#include "surface/torus.hpp"

namespace molpeel {

// These add up over faces.
struct Measure {
    double convex, saddle, concave, accessible;  // Areas.
    double volume, accessible_volume;
    Vec3 moment;  // The integral of the position over the excluded surface.

    void add(const Measure& part);
};

Measure convex_measure(const Balls& balls, const AccessibleFace& face);
// The half of a saddle that is nearer the contact with the arc's own atom.
Measure half_saddle_measure(const Accessible& surface, const ProbeArc& arc);
// `spread` is the integral of the outward unit vector over the sweep. Areas do not depend on it.
Measure half_saddle_measure(const Torus& torus, double probe, double sweep, const Vec3& spread);
// All that is left of a probe's triangle, and one patch of that.
Measure probe_measure(const Surface& surface, int probe);
Measure concave_measure(const Surface& surface, int probe, const Patch& patch);
// The whole triangle of a probe that nothing cuts.
Patch uncut_patch(const Balls& balls, const Probe& probe);

struct Areas {
    double convex, saddle, concave, accessible;

    Areas times(double share) const {
        return {share * convex, share * saddle, share * concave, share * accessible};
    }
    void add(const Areas& part) {
        convex += part.convex;
        saddle += part.saddle;
        concave += part.concave;
        accessible += part.accessible;
    }
};

// Of a run of accessible faces, and of the probes that they keep.
struct Measures {
    std::vector<Measure> bodies;  // With all earlier runs.
    int first_face = 0, first_probe = 0;
    Buffer<Areas> faces;    // Each with its halves of the saddles around it.
    Buffer<double> probes;  // Concave areas.
};

Measures measure(const Surface& surface, Job& job);

// Moves on to the next run of faces, and returns false if none is left. A large surface is
// measured so, to save memory.
bool measure_next(const Surface& surface, Measures& measures, Job& job);

// Calls give(body, ball, areas) to share each concave area equally by the balls that its probe
// touches.
template <class Give>
void share_probes(const Accessible& surface, int first, std::span<const double> concave,
                  Give give) {
    auto next = std::ranges::lower_bound(surface.touches, first, {}, &Touch::probe);
    for (int probe = first; probe < first + int(concave.size()); ++probe) {
        auto touch = next;
        while (next != surface.touches.end() && next->probe == probe) ++next;
        const Areas share{0, 0, concave[probe - first] / double(3 + (next - touch)), 0};
        const int body = surface.body_of_probe(probe);
        for (const int atom : surface.probes[probe].atoms) give(body, atom, share);
        for (; touch != next; ++touch) give(body, touch->atom, share);
    }
}

// Calls give(body, row, areas) for every share that an atom has in a face. A ball's areas are
// shared equally by the atoms that coincide in it.
template <class Give>
void share_out(const Accessible& surface, const Measures& measures, Give give) {
    const Balls& balls = *surface.balls;
    const auto give_ball = [&](int body, int ball, const Areas& whole) {
        const Areas share = whole.times(1.0 / balls.copies(ball));
        for (int copy = 0; copy < balls.copies(ball); ++copy)
            give(body, balls.row(ball + copy), share);
    };
    int face = measures.first_face;
    for (const Areas& areas : measures.faces) {
        give_ball(surface.body_of_face(face), surface.faces[face].atom, areas);
        ++face;
    }
    share_probes(surface, measures.first_probe, measures.probes, give_ball);
}

// An atom's whole share of one body's surface.
struct Lining {
    int body, row;
    double area, accessible;
};

// In order of body, then of row.
std::vector<Lining> linings(const Accessible& surface, const Measures& measures);

}  // namespace molpeel
