// Under the surface, the nearest point is on the nearest free probe. So it is in the solvent, but
// for one case: that point of the probe may lie inside another. No smooth face can then be nearest,
// since its probe would be the nearest one too, and so the answer is on a crease or a cusp.
#include "solvent/distance.hpp"

namespace molpeel {
namespace {

// More than the perturbation moves a face, and the error of any distance here.
constexpr double rounding = 5e-7;

}  // namespace

SurfaceDistance::SurfaceDistance(const Solvent& solvent, const Faces& faces) : solvent_(solvent) {
    if (faces.probe == 0) return;  // Between atoms, creases point into the solid.
    const std::size_t first_concave = faces.convex.size() + faces.saddles.size();
    for (const Faces::Arc& arc : faces.arcs) {
        if (!arc.crease) continue;
        const Vec3& probe = faces.concave[arc.faces[0] - first_concave].centre;
        creases_.push_back({arc_of(arc), probe, FaceKind::concave});
    }
    for (const Faces::Saddle& saddle : faces.saddles) {
        if (saddle.cusps) add_cusps(saddle);
    }
    std::vector<Ball> bounds;
    for (const Crease& crease : creases_) bounds.push_back(crease.arc.bounds());
    crease_tree_ = BallTree(bounds);
}

void SurfaceDistance::add_cusps(const Faces::Saddle& saddle) {
    const double squared = solvent_.probe * solvent_.probe - saddle.radius * saddle.radius;
    const Vec3 along = std::sqrt(std::max(squared, 0.0)) * saddle.axis;
    for (const Vec3& cusp : {saddle.centre - along, saddle.centre + along}) {
        creases_.push_back({{cusp, saddle.axis, 0, saddle.start, full_turn},
                            saddle.centre + saddle.radius * saddle.start,
                            FaceKind::saddle});
    }
}

BallTree::Nearest SurfaceDistance::nearest_path(const Vec3& point) const {
    return solvent_.path_tree.nearest_shape(point, [&](std::int32_t path) {
        return std::sqrt(solvent_.paths[path].reach(point).distance2);
    });
}

Depth SurfaceDistance::depth_at(const Vec3& point) const {
    const BallTree::Nearest atom = solvent_.atom_tree.nearest(point);
    Depth depth{-atom.gap - solvent_.probe, atom.number};
    if (atom.number < 0 || (atom.gap >= 0 && solvent_.has_cavities)) return depth;

    // Any atom but the nearest has its projection of the point inside that one.
    const auto faces_solvent = [&](std::int32_t other) {
        const auto [centre, radius] = solvent_.expanded[other];
        const double distance = norm(point - centre);
        if (distance - radius > atom.gap + rounding) return false;
        depth = {radius - distance - solvent_.probe, other};
        return solvent_.faces_solvent(other, point, distance);
    };
    const Ball around{point, std::max(atom.gap, 0.0) * (1 + 1e-12) + rounding};
    if (solvent_.atom_tree.any(around, faces_solvent)) return depth;

    // On a path itself, a point is free, and has no direction from the probe's centre.
    const BallTree::Nearest path = nearest_path(point);
    if (path.number < 0 || (path.gap < rounding && solvent_.probe > 0)) return depth;
    return {path.gap - solvent_.probe, atom.number, path.number};
}

NearestPoint SurfaceDistance::nearest(const Vec3& point) const {
    const Depth depth = depth_at(point);
    // From an atom's very centre, Solvent::faces_solvent looks along z.
    if (depth.atom >= 0 && depth.path < 0 &&
        norm2(point - solvent_.expanded[depth.atom].centre) == 0) {
        const Vec3 up{0, 0, 1};
        return {{point + depth.value * up, up, depth.atom, FaceKind::convex}, depth.value};
    }
    const SurfacePoint foot = solvent_.foot(point, depth, [&](const Vec3& centre, auto visit) {
        solvent_.atom_tree.for_each({centre, Solvent::tie}, visit);
    });
    const bool may_be_cut = depth.value < 0 && depth.path >= 0 && !creases_.empty();
    if (may_be_cut && nearest_path(foot.point).gap < solvent_.probe - rounding) {
        return on_crease(point);
    }
    return {foot, depth.value};
}

NearestPoint SurfaceDistance::on_crease(const Vec3& point) const {
    const BallTree::Nearest found = crease_tree_.nearest_shape(point, [&](std::int32_t crease) {
        return std::sqrt(creases_[crease].arc.reach(point).distance2);
    });
    const Crease& crease = creases_[found.number];
    const Vec3 foot = crease.arc.foot(point).point, inward = unit(crease.probe - foot);
    const Vec3 normal = norm2(point - foot) > 0 ? unit(point - foot) : inward;
    NearestPoint nearest{{foot, normal, -1, crease.kind}, -found.gap};
    double best = -infinity;
    solvent_.atom_tree.for_each({crease.probe, Solvent::tie}, [&](std::int32_t atom) {
        const double closeness = dot(unit(crease.probe - solvent_.expanded[atom].centre), inward);
        if (closeness <= best) return;
        best = closeness;
        nearest.atom = atom;
    });
    return nearest;
}

}  // namespace molpeel
