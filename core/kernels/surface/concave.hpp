// Concave faces: the triangle between a probe's three contacts, less the other probes.
#pragma once

#include "surface/accessible.hpp"

namespace molpeel {

// On a probe, the label of a cap is another probe, or one of the triangle's three sides.
// Side s joins atoms s and s + 1, and borders the saddle of the probe's arc s.
constexpr int side_label(int side) { return -2 - side; }
constexpr int side_of(int label) { return -2 - label; }
constexpr bool is_side(int label) { return label < none; }

struct ConcaveArc : Outline::Arc {
    int probe, face;
    int twin;  // The same crease on the other probe; none on a side.
};

struct ConcaveFace : Patch {
    int probe;
};

// Areas and volumes need only the faces. Their arcs take ten times the room.
enum class Keep { faces, faces_and_arcs };

// Only probes that others cut are stored. The rest have their whole triangles.
struct CutProbes {
    Buffer<int> first_face;  // For each probe, and one past the last.
    Buffer<ConcaveFace> faces;
    Buffer<ConcaveArc> arcs;
    Keep kept = Keep::faces_and_arcs;

    bool has(int probe) const { return first_face[probe] < first_face[probe + 1]; }
};

// No free probe is nearer than this one to any point between it and its atoms' triangle. So a
// probe cuts or is cut only if it pokes through that triangle. The test errs towards yes.
bool is_low(const Balls& balls, const Probe& probe);

// Cuts the first `wanted` probes by all the others of the same body of solvent.
CutProbes cut_probes(const Accessible& surface, int wanted, Keep keep, Job& job);

// The hemisphere beyond one side of a probe's triangle.
template <class Real>
Cap<Real> side_cap(const Balls& balls, const Probe& probe, const Vector<Real>& centre, int side) {
    const int from = probe.atoms[side], to = probe.atoms[(side + 1) % 3];
    return {unit(cross(centre - balls.centre(from).as<Real>(), balls.offset<Real>(from, to))), 0};
}

// The unit vectors from a probe to its atoms.
inline std::array<Vec3, 3> contacts(const Balls& balls, const Probe& probe) {
    const auto towards = [&](int atom) {
        return (balls.centre(atom) - probe.centre) / balls.radius(atom);
    };
    return {towards(probe.atoms[0]), towards(probe.atoms[1]), towards(probe.atoms[2])};
}

}  // namespace molpeel
