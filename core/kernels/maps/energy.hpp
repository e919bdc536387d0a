// How much the triangles around a vertex are distorted, and a move that lowers it.
//
// The energy of a triangle is its true share of the sphere, times its shear, times (r + 1/r)ⁿ,
// where r is its area over that share and n is the firmness. As a product, it holds areas just as
// firmly where the shear has to be large. It grows without bound as the triangle flattens.
//
// Several vertices move at once, one in each lane of the processor's vectors.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "numeric/lanes.hpp"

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

// One corner of each vertex.
template <int lanes>
struct Corners {
    std::array<int, lanes> b, c;
    Numbers<lanes> to_b, to_c, across, share, over_share;

    Corner operator[](int lane) const {
        return {0, 0, to_b[lane], to_c[lane], across[lane], share[lane], over_share[lane]};
    }
    void set(int lane, const Corner& one) {
        b[lane] = one.b, c[lane] = one.c;
        to_b[lane] = one.to_b, to_c[lane] = one.to_c, across[lane] = one.across;
        share[lane] = one.share, over_share[lane] = one.over_share;
    }
};

// The triangles around each vertex, and where their other corners lie.
template <int lanes>
class Stars {
  public:
    MOLPEEL_INLINE void load(std::span<const Corners<lanes>> corners, const Vec3* points) {
        corners_ = corners;
        if (ends_.size() < corners.size()) ends_.resize(corners.size());
        for (std::size_t k = 0; k < corners.size(); ++k) {
            for (int lane = 0; lane < lanes; ++lane) {
                ends_[k].b.set(lane, points[corners[k].b[lane]]);
                ends_[k].c.set(lane, points[corners[k].c[lane]]);
            }
        }
    }

    // Infinite if a triangle is flipped.
    template <int firmness>
    MOLPEEL_INLINE Numbers<lanes> energy(const Vectors<lanes>& points) const {
        Numbers<lanes> sums{};
        for (std::size_t k = 0; k < corners_.size(); ++k) {
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                const Corner corner = corners_[k][lane];
                const Vec3 point = points[lane];
                const Vec3 b = ends_[k].b[lane] - point, c = ends_[k].c[lane] - point;
                const double area = dot(point, cross(b, c)) / 2;
                const double inverse = corner.share / area;
                const double misfit = area * corner.over_share + inverse;
                const double own = corner.stretch(b, c) * inverse * power<firmness>(misfit);
                sums[lane] += area > 0 ? own : infinity;
            }
        }
        return sums;
    }

    // One Newton step in the tangent plane, times `factor`, halved until the energy falls.
    // `pulls` are constant forces on the vertices.
    template <int firmness>
    MOLPEEL_INLINE Vectors<lanes> improved(const Vectors<lanes> points, double factor,
                                           const Vectors<lanes> pulls = {}) const {
        auto [steps, before] = newton_steps<firmness>(points, factor, pulls);
        Vectors<lanes> moved;
        for (int attempt = 0;; ++attempt) {
            Numbers<lanes> work;
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                moved.set(lane, unit(points[lane] + steps[lane]));
                work[lane] = dot(pulls[lane], moved[lane] - points[lane]);
            }
            const Numbers<lanes> after = energy<firmness>(moved);
            // A lane that is content keeps its step, and so comes to the same point again.
            bool content = true;
            for (int lane = 0; lane < lanes; ++lane) {
                if (after[lane] - work[lane] < before[lane]) continue;
                content = false;
                steps.set(lane, 0.5 * steps[lane]);
                moved.set(lane, points[lane]);
            }
            if (content || attempt == 4) return moved;
        }
    }

  private:
    struct Ends {
        Vectors<lanes> b, c;
    };
    struct Symmetric {
        Numbers<lanes> xx{}, xy{}, yy{};
    };
    struct Steps {
        Vectors<lanes> steps;
        Numbers<lanes> energy{};
    };

    template <int firmness>
    MOLPEEL_INLINE Steps newton_steps(const Vectors<lanes>& points, double factor,
                                      const Vectors<lanes>& pulls) const {
        Vectors<lanes> easts, norths;
        Numbers<lanes> gx, gy;
        MOLPEEL_LANES
        for (int lane = 0; lane < lanes; ++lane) {
            const double near_x = std::abs(points.x[lane]) > 0.6 ? 1 : 0;
            easts.set(lane, unit(cross(points[lane], Vec3{1 - near_x, near_x, 0})));
            norths.set(lane, cross(points[lane], easts[lane]));
            gx[lane] = -dot(pulls[lane], easts[lane]);
            gy[lane] = -dot(pulls[lane], norths[lane]);
        }
        Steps found;
        Symmetric convex, mixed;
        for (std::size_t k = 0; k < corners_.size(); ++k) {
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                const Corner corner = corners_[k][lane];
                const Vec3 point = points[lane], east = easts[lane], north = norths[lane];
                const Vec3 b = ends_[k].b[lane] - point, c = ends_[k].c[lane] - point;
                const double bx = dot(b, east), by = dot(b, north), cx = dot(c, east),
                             cy = dot(c, north);
                const double area = (bx * cy - by * cx) / 2, over_area = 1 / area;
                const double ratio = area * corner.over_share, inverse = corner.share * over_area;
                const double misfit = ratio + inverse;
                const double weight = inverse * power<firmness>(misfit);
                const double own = weight * corner.stretch(b, c);

                // The weight's first and second derivatives by the area, in units of weight and
                // area.
                const double tilt = (ratio - inverse) / misfit, slope = firmness * tilt - 1;
                const double bend = own * (slope * slope - slope + firmness * (1 - tilt * tilt));
                // The gradients of the area's logarithm, and of the weighted stretch.
                const double bz = 1 + dot(b, point), cz = 1 + dot(c, point);
                const double ax = (by * cz - bz * cy) * over_area / 2;
                const double ay = (bz * cx - bx * cz) * over_area / 2;
                const double sx = -2 * weight * (corner.to_b * bx + corner.to_c * cx);
                const double sy = -2 * weight * (corner.to_b * by + corner.to_c * cy);
                const double spring = 2 * weight * (corner.to_b + corner.to_c);

                found.energy[lane] += own;
                gx[lane] += sx + own * slope * ax;
                gy[lane] += sy + own * slope * ay;
                convex.xx[lane] += spring + bend * ax * ax;
                convex.xy[lane] += bend * ax * ay;
                convex.yy[lane] += spring + bend * ay * ay;
                mixed.xx[lane] += slope * 2 * ax * sx;
                mixed.xy[lane] += slope * (ax * sy + ay * sx);
                mixed.yy[lane] += slope * 2 * ay * sy;
            }
        }
        MOLPEEL_LANES
        for (int lane = 0; lane < lanes; ++lane) {
            // The full Hessian where it is positive definite, and else its convex part.
            const Vec3 part{convex.xx[lane], convex.xy[lane], convex.yy[lane]};
            const Vec3 full = part + Vec3{mixed.xx[lane], mixed.xy[lane], mixed.yy[lane]};
            const bool definite = (full.x > 0) & (full.x * full.z - full.y * full.y > 0);
            const double xx = definite ? full.x : part.x, xy = definite ? full.y : part.y;
            const double yy = definite ? full.z : part.z;
            found.steps.set(lane, factor / (xx * yy - xy * xy) *
                                      ((xy * gy[lane] - yy * gx[lane]) * easts[lane] +
                                       (xy * gx[lane] - xx * gy[lane]) * norths[lane]));
        }
        return found;
    }

    std::span<const Corners<lanes>> corners_;
    std::vector<Ends> ends_;
};

}  // namespace molpeel::maps
