// The accessible surface: every atom's contour, and how they join. Each of its faces, arcs and
// corners gives one convex, saddle or concave face of the excluded surface.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "surface/outline.hpp"

namespace molpeel {

// Past this many, a surface spends a little time to save memory.
constexpr int many_balls = 100'000;

struct AccessibleFace : Patch {
    int atom;
};

// One side of an arc that the probe's centre follows: clockwise about the axis from `atom` to
// `neighbour`. Its twin is the same arc on the neighbour, and runs the other way.
struct ProbeArc {
    int atom, neighbour;
    int before;  // The neighbour of the previous arc; none on a free torus.
    int next, twin;
    int probe;  // At the start; none on a free torus.
    double sweep;

    // Of two twins, this is the one on the earlier atom.
    bool leads() const { return atom < neighbour; }
    // Of the three arcs that start at a probe, this is the one on its first atom.
    bool keeps_probe() const { return atom < std::min(neighbour, before); }
};

// A probe that touches three atoms. They run anticlockwise as seen from behind them.
struct Probe {
    Vec3 centre;
    std::array<int, 3> atoms;
    std::array<int, 3> arcs;  // Those that start here, from each atom to the next.
};

// A further atom that a probe touches, but for the perturbation.
struct Touch {
    int probe, atom;
};

struct Accessible {
    std::shared_ptr<const Balls> balls;
    Buffer<AccessibleFace> faces;  // Faces, arcs and probes are in the order of their first atoms.
    Buffer<ProbeArc> arcs;
    Buffer<Probe> probes;
    Buffer<Touch> touches;
    Buffer<int> first_face, first_arc;  // For each atom, and one past the last.
    // For each face, the body of solvent that it bounds; empty if all solvent counts as one.
    std::vector<int> bodies;

    // Both probes of an arc may rest on the same three atoms. Another arc then joins them too.
    int least_steps(const ProbeArc& arc) const {
        return arc.before == arcs[arc.next].neighbour ? 2 : 1;
    }
    int body_of_face(int face) const { return bodies.empty() ? 0 : bodies[face]; }
    // Arcs take most of a surface's memory, so they do not hold this.
    int face_of_arc(int arc) const {
        const int atom = arcs[arc].atom;
        const auto after = std::ranges::upper_bound(faces.begin() + first_face[atom] + 1,
                                                    faces.begin() + first_face[atom + 1], arc, {},
                                                    &AccessibleFace::first_arc);
        return int(after - faces.begin()) - 1;
    }
    int body_of_arc(int arc) const { return bodies.empty() ? 0 : bodies[face_of_arc(arc)]; }
    int body_of_probe(int probe) const { return body_of_arc(probes[probe].arcs[0]); }
};

Accessible accessible_surface(std::shared_ptr<const Balls> balls, Job& job);

// Adds the touches of the last probe, from the neighbours of its first atom.
void note_touches(const Balls& balls, std::span<const int> neighbours, Accessible& part);

// The centre of one probe in each body of solvent, in the caller's coordinates.
std::vector<Vec3> probe_in_each_body(const Accessible& surface);

// The faces whose body is not none, as a surface of their own.
Accessible select_bodies(const Accessible& whole, std::span<const int> bodies);

}  // namespace molpeel
