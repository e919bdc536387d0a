// How much the triangles around a vertex are distorted, and a move that lowers it.
//
// The energy of a triangle is its true share of the sphere, times its shear, times (r + 1/r)ⁿ,
// where r is its area over that share and n is the firmness. As a product, it holds areas just as
// firmly where the shear has to be large. It grows without bound as the triangle flattens.
#pragma once

#include <limits>
#include <span>

#include "numeric/vector.hpp"

namespace molpeel::maps {

// A triangle as one of its vertices sees it; b and c are the other two.
struct Corner {
    int b, c;
    double to_b, to_c, across;  // for each side, a quarter of the cotangent of the opposite angle
    double share, over_share;

    // The Dirichlet energy, which is the area times the shear.
    double stretch(const Vec3& side_b, const Vec3& side_c) const {
        return to_b * norm2(side_b) + to_c * norm2(side_c) + across * norm2(side_c - side_b);
    }
};

template <int n>
double power(double x) {
    static_assert(n == 1 || n == 4);
    return n == 1 ? x : (x * x) * (x * x);
}

// Infinite if a triangle is flipped.
template <int firmness>
double energy(const Vec3& point, std::span<const Corner> corners, const Vec3* points) {
    double sum = 0;
    for (const Corner& corner : corners) {
        const Vec3 b = points[corner.b] - point, c = points[corner.c] - point;
        const double area = dot(point, cross(b, c)) / 2;
        if (!(area > 0)) return std::numeric_limits<double>::infinity();
        const double inverse = corner.share / area, misfit = area * corner.over_share + inverse;
        sum += corner.stretch(b, c) * inverse * power<firmness>(misfit);
    }
    return sum;
}

// One Newton step in the tangent plane, times `factor`, halved until the energy falls.
// `pull` is a constant force on the vertex.
template <int firmness>
Vec3 improved(const Vec3& point, std::span<const Corner> corners, const Vec3* points, double factor,
              const Vec3& pull = {}) {
    const Vec3 east = perpendicular(point), north = cross(point, east);
    struct Symmetric {
        double xx = 0, xy = 0, yy = 0;
        double determinant() const { return xx * yy - xy * xy; }
    } convex, mixed;
    double before = 0, gx = -dot(pull, east), gy = -dot(pull, north);
    for (const Corner& corner : corners) {
        const Vec3 b = points[corner.b] - point, c = points[corner.c] - point;
        const double bx = dot(b, east), by = dot(b, north), cx = dot(c, east), cy = dot(c, north);
        const double area = (bx * cy - by * cx) / 2, over_area = 1 / area;
        const double ratio = area * corner.over_share, inverse = corner.share * over_area;
        const double misfit = ratio + inverse;
        const double weight = inverse * power<firmness>(misfit);
        const double own = weight * corner.stretch(b, c);

        // The weight's first and second derivatives by the area, in units of weight and area.
        const double tilt = (ratio - inverse) / misfit, slope = firmness * tilt - 1;
        const double bend = own * (slope * slope - slope + firmness * (1 - tilt * tilt));
        // The gradients of the area's logarithm, and of the weighted stretch.
        const double bz = 1 + dot(b, point), cz = 1 + dot(c, point);
        const double ax = (by * cz - bz * cy) * over_area / 2;
        const double ay = (bz * cx - bx * cz) * over_area / 2;
        const double sx = -2 * weight * (corner.to_b * bx + corner.to_c * cx);
        const double sy = -2 * weight * (corner.to_b * by + corner.to_c * cy);
        const double spring = 2 * weight * (corner.to_b + corner.to_c);

        before += own;
        gx += sx + own * slope * ax;
        gy += sy + own * slope * ay;
        convex.xx += spring + bend * ax * ax;
        convex.xy += bend * ax * ay;
        convex.yy += spring + bend * ay * ay;
        mixed.xx += slope * 2 * ax * sx;
        mixed.xy += slope * (ax * sy + ay * sx);
        mixed.yy += slope * 2 * ay * sy;
    }
    const Symmetric full{convex.xx + mixed.xx, convex.xy + mixed.xy, convex.yy + mixed.yy};
    const Symmetric& h = full.xx > 0 && full.determinant() > 0 ? full : convex;
    Vec3 step = factor / h.determinant() *
                ((h.xy * gy - h.yy * gx) * east + (h.xy * gx - h.xx * gy) * north);
    for (int attempt = 0; attempt < 5; ++attempt, step = 0.5 * step) {
        const Vec3 moved = unit(point + step);
        const double work = dot(pull, moved - point);
        if (energy<firmness>(moved, corners, points) - work < before) return moved;
    }
    return point;
}

}  // namespace molpeel::maps
