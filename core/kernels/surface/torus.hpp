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

    // All that the torus depends on.
    template <class Real>
    struct Given {
        Vec3 centre;
        Vector<Real> apart;
        Real power_gap, radius;
        double other_radius, probe;
    };

    template <class Real>
    static Given<Real> given(const Balls& balls, int atom, int neighbour) {
        return {balls.centre(atom),
                balls.offset<Real>(atom, neighbour),
                balls.power_gap<Real>(atom, neighbour),
                balls.radius<Real>(atom),
                balls.radius(neighbour),
                balls.probe()};
    }

    Torus() = default;
    Torus(const Balls& balls, int atom, int neighbour) {
        with_enough_precision([&]<class Real>(Real) {
            SignFilter<Real> signs;
            *this = Torus(given<Real>(balls, atom, neighbour), signs);
            return std::is_same_v<Real, DoubleDouble> || !signs.in_doubt();
        });
    }

    template <class Real>
    MOLPEEL_INLINE Torus(const Given<Real>& two, SignFilter<Real>& signs) {
        using std::sqrt;
        const auto [towards, height] = cap_between(two.apart, two.power_gap, two.radius);
        const Real ball = two.radius, before = ball * height;
        const Real beyond = dot(towards, two.apart) - before;
        const Real squared = std::max(Real(0), 1 - height * height);
        const Real share = Real(two.probe) / ball;
        signs.positive(squared);
        const bool thin = signs.positive(share * share - squared);
        const bool past_first = height > Real(0), short_of_second = beyond > Real(0);
        cusps = thin & past_first & short_of_second;
        axis = towards.template as<double>();
        centre = two.centre + double(before) * axis;
        radius = double(ball * sqrt(squared));
        near = {radius / double(ball), -double(height)};
        far = {radius / two.other_radius, double(beyond) / two.other_radius};
    }

    // Midway between the contacts. The sum of two unit vectors bisects them, and so does their
    // difference once turned.
    MOLPEEL_INLINE Latitude middle() const {
        const Vec3 bisector = unit(Vec3{near.cosine + far.cosine + far.sine - near.sine,
                                        near.sine + far.sine + near.cosine - far.cosine, 0});
        return {bisector.x, bisector.y};
    }

    MOLPEEL_INLINE static double angle_between(const Latitude& from, const Latitude& to) {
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
