// Where the solvent is. A point is solvent when a free probe centre lies within the probe's radius
// of it. The nearest free centre is the point itself, its projection onto an exposed patch of an
// expanded atom, or the nearest point of a path on which the probe rolls between two atoms.
#pragma once

#include "mesh/surface_point.hpp"
#include "parallel/job.hpp"
#include "spatial/arc.hpp"
#include "spatial/ball_tree.hpp"
#include "surface/faces.hpp"

namespace molpeel {

// The distance to the nearest free centre, less the probe's radius. Under the surface that is the
// distance to it; in the solvent it is negative. The centre is on `path` if there is one, else on
// `atom`. With neither, the value is infinite.
struct Depth {
    double value = -infinity;
    std::int32_t atom = -1, path = -1;
};

struct Solvent {
    // The exact surface may move an atom by less than this, to settle a tie.
    static constexpr double tie = 1e-5;

    // `expanded` has a negative radius for an atom with no surface. `has_cavities` says that the
    // faces are those of every free probe, not only of those outside.
    Solvent(Job& job, const Faces& faces, std::vector<Ball> expanded_atoms, bool with_cavities);
    Solvent(const Solvent&) = delete;

    // True of every ball that the surface passes through, and of few others.
    bool surface_may_meet(const Ball& ball) const;

    // Whether a probe can touch an atom in line with a point at that distance from its centre.
    bool faces_solvent(std::int32_t atom, const Vec3& point, double distance) const;

    // The point that a depth is measured from, on the nearest free probe. Where that probe rests
    // in a corner, touching(centre, visit) must call visit(atom) for each atom within `tie` of it.
    template <class Touching>
    SurfacePoint foot(const Vec3& point, const Depth& depth, Touching touching) const;

    double probe;
    std::vector<Ball> expanded;
    std::vector<std::uint8_t> exposed;
    std::vector<CircularArc> paths;
    std::vector<Pair> path_atoms;
    bool has_cavities;
    Borders borders;
    BallTree atom_tree, path_tree;
};

template <class Touching>
SurfacePoint Solvent::foot(const Vec3& point, const Depth& depth, Touching touching) const {
    if (depth.atom < 0) return {point, {0, 0, 0}, -1, FaceKind::convex};
    if (depth.path < 0) {
        const auto [centre, radius] = expanded[depth.atom];
        const Vec3 normal = unit(point - centre);
        return {centre + (radius - probe) * normal, normal, depth.atom, FaceKind::convex};
    }
    const CircularArc::Foot on_path = paths[depth.path].foot(point);
    const Vec3& centre = on_path.point;
    if (probe == 0) {
        const std::int32_t atom = path_atoms[depth.path][0];
        return {centre, unit(centre - expanded[atom].centre), atom, FaceKind::convex};
    }
    // The point belongs to the atom whose contact with the probe is nearest.
    const Vec3 normal = unit(centre - point);
    SurfacePoint found{centre - probe * normal, normal, -1,
                       on_path.beside ? FaceKind::saddle : FaceKind::concave};
    double best = -infinity;
    const auto offer = [&](std::int32_t atom) {
        const double closeness =
            dot(centre - expanded[atom].centre, normal) / expanded[atom].radius;
        if (!(closeness > best)) return;
        best = closeness;
        found.atom = atom;
    };
    std::ranges::for_each(path_atoms[depth.path], offer);
    if (!on_path.beside) touching(centre, offer);
    return found;
}

}  // namespace molpeel
