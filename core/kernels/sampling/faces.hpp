// The exact faces, in the form that dots and wires need.
#pragma once

#include "mesh/face_kind.hpp"
#include "spatial/arc.hpp"

namespace molpeel::sampling {

// A point of the surface.
struct Mark {
    Vec3 point, normal;
    std::int32_t atom;
    FaceKind kind;
};

// A convex face, on an atom, or a concave one, on a probe.
struct SphericalFace {
    Ball sphere;
    std::span<const Border> borders;
    std::span<const std::int32_t> atoms;
    const Ball* balls;  // Of all atoms.

    Vec3 at(const Vec3& direction) const { return sphere.centre + sphere.radius * direction; }
    bool contains(const Vec3& direction) const { return in_patch(borders, at(direction)); }

    Mark mark(const Vec3& direction) const {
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
    const CircularArc& path;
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

    Mark mark(double turn, double tilt) const {
        const Vec3 out = path.direction(turn);
        const Vec3 normal = std::cos(tilt) * out - std::sin(tilt) * path.axis;
        return {path.centre + path.radius * out - probe * normal, normal,
                atoms[2 * tilt > contact[0] + contact[1]], FaceKind::saddle};
    }
};

struct Faces {
    double probe;
    std::vector<Ball> balls;
    std::vector<std::int32_t> convex_atom;
    std::vector<CircularArc> paths;
    std::vector<Pair> saddle_atoms;
    std::vector<Vec3> probes;
    std::vector<std::array<std::int32_t, 3>> concave_atoms;
    const Borders& borders;

    // Calls work with the SphericalFace or SaddleFace of that number.
    template <class Work>
    void visit(std::size_t face, Work work) const {
        if (face < convex_atom.size()) {
            const std::int32_t& atom = convex_atom[face];
            return work(SphericalFace{balls[atom], borders[face], {&atom, 1}, balls.data()});
        }
        std::size_t row = face - convex_atom.size();
        if (row < paths.size()) {
            const CircularArc& path = paths[row];
            const auto tilt = [&](std::int32_t atom) {
                return std::atan2(dot(balls[atom].centre - path.centre, path.axis), path.radius);
            };
            const Pair& atoms = saddle_atoms[row];
            return work(SaddleFace{path, probe, atoms, {tilt(atoms[0]), tilt(atoms[1])}});
        }
        row -= paths.size();
        work(SphericalFace{{probes[row], probe}, borders[face], concave_atoms[row], balls.data()});
    }
};

}  // namespace molpeel::sampling
