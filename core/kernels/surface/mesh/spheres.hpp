// The two kinds of sphere that carry faces, as `Creases` and the tessellation see them.
#pragma once

#include "surface/mesh/creases.hpp"
#include "surface/surface.hpp"
#include "surface/torus.hpp"

namespace molpeel {

class AtomSpheres {
  public:
    AtomSpheres(const Accessible& surface, bool expanded)
        : surface_(surface), balls_(*surface.balls), expanded_(expanded) {}

    Vec3 centre(int atom) const { return balls_.centre(atom) + balls_.origin(); }
    double radius(int atom) const {
        return expanded_ ? balls_.radius(atom) : balls_.atom_radius(atom);
    }

    CreaseArc arc(int index) const {
        const ProbeArc& arc = surface_.arcs[index];
        const Torus torus(balls_, arc.atom, arc.neighbour);
        const auto [cosine, sine] = torus.near;
        return {arc.atom,
                arc.neighbour,
                arc.before,
                arc.next,
                arc.twin,
                arc.sweep,
                surface_.least_steps(arc),
                {torus.axis, -sine},
                cosine * torus.outward(surface_, arc) - sine * torus.axis};
    }

    Vertex on_face(int face, const Vec3& direction) const {
        const int atom = surface_.faces[face].atom;
        return {centre(atom) + radius(atom) * direction, direction, balls_.row(atom), false,
                surface_.body_of_face(face)};
    }
    Vertex vertex(int arc, const Vec3& direction) const {
        return on_face(surface_.face_of_arc(arc), direction);
    }

  private:
    const Accessible& surface_;
    const Balls& balls_;
    bool expanded_;
};

class ProbeSpheres {
  public:
    explicit ProbeSpheres(const Surface& surface)
        : surface_(*surface.accessible), cut_(surface.cut), balls_(surface.balls()) {}

    Vec3 centre(int probe) const { return surface_.probes[probe].centre + balls_.origin(); }
    double radius(int) const { return balls_.probe(); }

    // Two creases may join the same two corners, so each has a point between.
    CreaseArc arc(int index) const {
        const ConcaveArc& arc = cut_.arcs[index];
        return {arc.probe, arc.label, arc.before, arc.next, arc.twin,
                arc.sweep, 2,         arc.cap,    arc.start};
    }

    // It belongs to the atom of the nearest contact.
    Vertex on_face(int index, const Vec3& direction) const {
        const Probe& probe = surface_.probes[index];
        const auto nearness = [&](int atom) {
            return dot(direction, balls_.centre(atom) - probe.centre) / balls_.radius(atom);
        };
        return {centre(index) + balls_.probe() * direction, -direction,
                balls_.row(std::ranges::max(probe.atoms, {}, nearness)), false,
                surface_.body_of_probe(index)};
    }
    Vertex vertex(int arc, const Vec3& direction) const {
        return on_face(cut_.arcs[arc].probe, direction);
    }

  private:
    const Accessible& surface_;
    const CutProbes& cut_;
    const Balls& balls_;
};

}  // namespace molpeel
