// The exact faces, in the form that dots and wires need.
#pragma once

#include "mesh/surface_point.hpp"
#include "spatial/arc.hpp"
#include "surface/faces.hpp"

namespace molpeel::sampling {

// A convex face, on an atom, or a concave one, on a probe.
struct SphericalFace {
    Ball sphere;
    std::span<const Border> borders;
    std::span<const std::int32_t> atoms;
    const Ball* balls;  // Of all atoms.

    Vec3 at(const Vec3& direction) const { return sphere.centre + sphere.radius * direction; }
    bool contains(const Vec3& direction) const { return in_patch(borders, at(direction)); }

    SurfacePoint point(const Vec3& direction) const {
        if (atoms.size() == 1) return {at(direction), direction, atoms[0], FaceKind::convex};
        const auto closeness = [&](std::int32_t atom) {
            return dot(direction, unit(balls[atom].centre - sphere.centre));
        };
        return {at(direction), -direction, std::ranges::max(atoms, {}, closeness),
                FaceKind::concave};
    }
};

// A place on a saddle is a turn about the axis, from the middle of the probe's path, and a tilt
// of the probe's radius, from pointing at the axis towards the second atom.
struct SaddleFace {
    CircularArc path;
    double probe;
    Pair atoms;
    std::array<double, 2> contact;  // The tilts at which the probe touches the atoms.

    double girth(double tilt) const { return path.radius - probe * std::cos(tilt); }

    // Calls work(low, high) for each range of tilts that has surface: two, where there are cusps.
    template <class Work>
    void for_each_band(Work work) const {
        const auto [low, high] = contact;
        if (path.radius >= probe) return work(low, high);
        const double cusp = std::acos(path.radius / probe);
        if (low < -cusp) work(low, std::min(high, -cusp));
        if (high > cusp) work(std::max(low, cusp), high);
    }

    SurfacePoint point(double turn, double tilt) const {
        const Vec3 out = path.direction(turn);
        const Vec3 normal = std::cos(tilt) * out - std::sin(tilt) * path.axis;
        return {path.centre + path.radius * out - probe * normal, normal,
                atoms[2 * tilt > contact[0] + contact[1]], FaceKind::saddle};
    }
};

class FaceShapes {
  public:
    // `atoms` has the ball of each row that the faces name.
    FaceShapes(const Faces& faces, std::span<const Ball> atoms)
        : faces_(faces),
          atoms_(atoms),
          arcs_(arcs_of(faces)),
          borders_(faces.size(), arcs_, sides_of(faces)) {}

    // Calls work with the SphericalFace or SaddleFace of that number, if it has any area.
    template <class Work>
    void visit(std::size_t face, Work work) const {
        if (face < faces_.convex.size()) {
            const Faces::Convex& convex = faces_.convex[face];
            if (convex.area <= 0) return;
            return work(SphericalFace{
                atoms_[convex.atom], borders_[face], {&convex.atom, 1}, atoms_.data()});
        }
        const std::size_t row = face - faces_.convex.size();
        if (row < faces_.saddles.size()) {
            const Faces::Saddle& saddle = faces_.saddles[row];
            if (saddle.area <= 0) return;
            const auto tilt = [&](std::int32_t atom) {
                return std::atan2(dot(atoms_[atom].centre - saddle.centre, saddle.axis),
                                  saddle.radius);
            };
            const Pair& pair = saddle.atoms;
            return work(
                SaddleFace{arc_of(saddle), faces_.probe, pair, {tilt(pair[0]), tilt(pair[1])}});
        }
        const Faces::Concave& concave = faces_.concave[row - faces_.saddles.size()];
        if (concave.area <= 0) return;
        work(SphericalFace{
            {concave.centre, faces_.probe}, borders_[face], concave.atoms, atoms_.data()});
    }

  private:
    static std::vector<CircularArc> arcs_of(const Faces& faces) {
        std::vector<CircularArc> arcs;
        arcs.reserve(faces.arcs.size());
        for (const Faces::Arc& arc : faces.arcs) arcs.push_back(arc_of(arc));
        return arcs;
    }
    static std::vector<Pair> sides_of(const Faces& faces) {
        std::vector<Pair> sides(faces.arcs.size());
        std::ranges::transform(faces.arcs, sides.begin(), &Faces::Arc::faces);
        return sides;
    }

    const Faces& faces_;
    std::span<const Ball> atoms_;
    std::vector<CircularArc> arcs_;
    Borders borders_;
};

}  // namespace molpeel::sampling
