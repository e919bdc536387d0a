#pragma once

#include "numeric/angle.hpp"
#include "surface/accessible.hpp"

namespace molpeel {

// What the probe sweeps out while it rolls around two atoms.
//
// A point of its profile is given by a latitude, as (cosine, sine). It is at
// `centre + (radius − probe × cosine) × outward + probe × sine × axis`.
struct Torus {
    struct Latitude {
        double cosine, sine;
    };

    Vec3 centre, axis;
    double radius;       // Of the circle that the probe's centre follows.
    Latitude near, far;  // Where the probe touches the first atom, and the second.
    bool cusps;          // The profile crosses the axis between them.

    Torus(const Balls& balls, int atom, int neighbour) {
        with_enough_precision([&]<class Real>(Real) {
            using std::sqrt;
            const auto [towards, height] = balls.cap<Real>(atom, neighbour);
            const Real ball = balls.radius<Real>(atom), probe = balls.probe();
            const Real before = ball * height;
            const Real beyond = dot(towards, balls.offset<Real>(atom, neighbour)) - before;
            const Real squared = std::max(Real(0), 1 - height * height);
            const Real share = probe / ball;
            SignFilter<Real> signs;
            signs.positive(squared);
            cusps = signs.positive(share * share - squared) && height > Real(0) && beyond > Real(0);
            axis = towards.template as<double>();
            centre = balls.centre(atom) + double(before) * axis;
            radius = double(ball * sqrt(squared));
            near = {radius / double(ball), -double(height)};
            far = {radius / balls.radius(neighbour), double(beyond) / balls.radius(neighbour)};
            return std::is_same_v<Real, DoubleDouble> || !signs.in_doubt();
        });
    }

    static double angle_between(const Latitude& from, const Latitude& to) {
        return angle_of(from.cosine * to.sine - from.sine * to.cosine,
                        from.cosine * to.cosine + from.sine * to.sine);
    }

    // The latitude of the cusp nearer the first atom.
    Latitude cusp(double probe) const {
        const double cosine = std::min(1.0, radius / probe);
        return {cosine, -std::sqrt(1 - cosine * cosine)};
    }

    // The unit vector from the axis to the probe at the start of an arc. The two sides of a free
    // torus start at the same place.
    Vec3 outward(const Accessible& surface, const ProbeArc& arc) const {
        if (arc.probe == none) return perpendicular(arc.atom < arc.neighbour ? axis : -axis);
        const Vec3 offset = surface.probes[arc.probe].centre - centre;
        const Vec3 across = offset - dot(offset, axis) * axis;
        return norm2(across) > 0 ? unit(across) : perpendicular(axis);
    }
};

}  // namespace molpeel
