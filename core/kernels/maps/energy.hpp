// How much the triangles around a vertex are distorted, and a move that lowers it.
//
// The energy of a triangle is its true share of the sphere, times its shear, times (r + 1/r)ⁿ,
// where r is its area over that share and n is the firmness. As a product, it holds areas just as
// firmly where the shear has to be large. It grows without bound as the triangle flattens.
//
// Several vertices move at once, one in each lane of the processor's vectors.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "numeric/lanes.hpp"

namespace molpeel::maps {

constexpr int lanes = 8;

// A triangle as one of its vertices sees it; b and c are the other two.
struct Corner {
    int b, c;
    double to_b, to_c, across;  // for each side, a quarter of the cotangent of the opposite angle
    double share;

    // The Dirichlet energy, which is the area times the shear, from the squares of the sides.
    double stretch(double ab, double ac, double bc) const {
        return to_b * ab + to_c * ac + across * bc;
    }
};

template <int n>
double power(double x) {
    static_assert(n == 1 || n == 4);
    return n == 1 ? x : (x * x) * (x * x);
}

// One corner of each vertex.
struct Corners {
    std::array<int, lanes> b, c;
    Numbers<lanes> to_b, to_c, across, share;

    Corner operator[](int lane) const {
        return {0, 0, to_b[lane], to_c[lane], across[lane], share[lane]};
    }
    void set(int lane, const Corner& one) {
        b[lane] = one.b, c[lane] = one.c;
        to_b[lane] = one.to_b, to_c[lane] = one.to_c, across[lane] = one.across;
        share[lane] = one.share;
    }
};

// Vertices that are not neighbours.
struct Batch {
    std::array<int, lanes> vertices;
    Vectors<lanes> pulls;              // Constant forces on them.
    std::span<const Corners> corners;  // Anticlockwise: one's c is the next one's b.
};

class Mover {
  public:
    // One Newton step in the tangent plane, times `factor`, halved until the energy falls.
    // Returns the largest share of its energy that a vertex lost.
    template <int firmness>
    MOLPEEL_INLINE double move(const Batch& batch, double factor, Vec3* points) {
        const Frames frames = frames_at(batch, points);
        load_rim(batch.corners, frames, points);
        auto [steps, before] = newton_steps<firmness>(batch, frames, factor);
        for (int attempt = 1;; ++attempt) {
            Vectors<lanes> moved, shifts;
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                moved.set(lane, unit(frames.up[lane] + steps[lane]));
                shifts.set(lane, frames.local(lane, moved[lane]));
            }
            const Numbers<lanes> after = energy<firmness>(batch.corners, shifts);
            Numbers<lanes> falls;
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                const double work = dot(batch.pulls[lane], moved[lane] - frames.up[lane]);
                falls[lane] = 1 - (after[lane] - work) / before[lane];
            }
            // A lane that is content keeps its step, and so comes to the same point again.
            bool content = true;
            for (int lane = 0; lane < lanes; ++lane) {
                if (falls[lane] > -kRounding) {
                    points[batch.vertices[lane]] = moved[lane];
                } else {
                    steps.set(lane, 0.5 * steps[lane]);
                    content = false;
                }
            }
            if (content || attempt == kAttempts) return std::ranges::max(falls);
        }
    }

  private:
    static constexpr int kAttempts = 5;
    static constexpr double kRounding = 1e-9;  // A smaller rise is no reason to try again.

    struct Frames {
        Vectors<lanes> east, north, up;

        // A point of the sphere as seen from the vertex. A chord of length s sinks by s² / 2.
        MOLPEEL_INLINE Vec3 local(int lane, const Vec3& point) const {
            const Vec3 chord = point - up[lane];
            return {dot(chord, east[lane]), dot(chord, north[lane]), -norm2(chord) / 2};
        }
    };
    struct Steps {
        Vectors<lanes> steps;
        Numbers<lanes> energy{};
    };
    struct Symmetric {
        Numbers<lanes> xx{}, xy{}, yy{};
    };

    MOLPEEL_INLINE static Frames frames_at(const Batch& batch, const Vec3* points) {
        Frames frames;
        for (int lane = 0; lane < lanes; ++lane) frames.up.set(lane, points[batch.vertices[lane]]);
        MOLPEEL_LANES
        for (int lane = 0; lane < lanes; ++lane) {
            // Without a branch or a root (Duff and others, 2017).
            const auto [x, y, z] = frames.up[lane];
            const double sign = std::copysign(1.0, z), a = -1 / (sign + z);
            frames.east.set(lane, {1 + sign * x * x * a, sign * x * y * a, -sign * x});
            frames.north.set(lane, {x * y * a, sign + y * y * a, -y});
        }
        return frames;
    }

    MOLPEEL_INLINE void load_rim(std::span<const Corners> corners, const Frames& frames,
                                 const Vec3* points) {
        if (rim_.size() <= corners.size()) rim_.resize(corners.size() + 1);
        for (std::size_t k = 0; k <= corners.size(); ++k) {
            const auto& neighbours = k == 0 ? corners[0].b : corners[k - 1].c;
            Vectors<lanes> ends;
            for (int lane = 0; lane < lanes; ++lane) ends.set(lane, points[neighbours[lane]]);
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) ends.set(lane, frames.local(lane, ends[lane]));
            rim_[k] = ends;
        }
    }

    // With the vertices shifted in their frames. Infinite if a triangle is flipped.
    template <int firmness>
    MOLPEEL_INLINE Numbers<lanes> energy(std::span<const Corners> corners,
                                         const Vectors<lanes>& shifts) const {
        Numbers<lanes> sums{};
        for (std::size_t k = 0; k < corners.size(); ++k) {
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                const Corner corner = corners[k][lane];
                const Vec3 shift = shifts[lane], point{shift.x, shift.y, 1 + shift.z};
                const Vec3 b = rim_[k][lane] - shift, c = rim_[k + 1][lane] - shift;
                const double area = dot(point, cross(b, c)) / 2, inverse = corner.share / area;
                const double weight = inverse * power<firmness>(area / corner.share + inverse);
                const double own = weight * corner.stretch(norm2(b), norm2(c), norm2(c - b));
                sums[lane] += area > 0 ? own : infinity;
            }
        }
        return sums;
    }

    template <int firmness>
    MOLPEEL_INLINE Steps newton_steps(const Batch& batch, const Frames& frames,
                                      double factor) const {
        Numbers<lanes> gx, gy;
        MOLPEEL_LANES
        for (int lane = 0; lane < lanes; ++lane) {
            gx[lane] = -dot(batch.pulls[lane], frames.east[lane]);
            gy[lane] = -dot(batch.pulls[lane], frames.north[lane]);
        }
        Steps found;
        Symmetric convex, mixed;
        std::size_t k = 0;
        do {  // After a loop that might not run, GCC would leave the next one out of the vectors.
            MOLPEEL_LANES
            for (int lane = 0; lane < lanes; ++lane) {
                const Corner corner = batch.corners[k][lane];
                const Vec3 b = rim_[k][lane], c = rim_[k + 1][lane];
                const double area = (b.x * c.y - b.y * c.x) / 2, over_area = 1 / area;
                const double ratio = area / corner.share, inverse = corner.share * over_area;
                const double misfit = ratio + inverse;
                const double weight = inverse * power<firmness>(misfit);
                const double own = weight * corner.stretch(-2 * b.z, -2 * c.z, norm2(c - b));

                // The weight's first and second derivatives by the area, in units of weight and
                // area.
                const double tilt = (ratio - inverse) / misfit, slope = firmness * tilt - 1;
                const double bend = own * (slope * slope - slope + firmness * (1 - tilt * tilt));
                // The gradients of the area's logarithm, and of the weighted stretch.
                const double bz = 1 + b.z, cz = 1 + c.z;
                const double ax = (b.y * cz - bz * c.y) * (over_area / 2);
                const double ay = (bz * c.x - b.x * cz) * (over_area / 2);
                const double sx = -2 * weight * (corner.to_b * b.x + corner.to_c * c.x);
                const double sy = -2 * weight * (corner.to_b * b.y + corner.to_c * c.y);
                const double spring = 2 * weight * (corner.to_b + corner.to_c);

                found.energy[lane] += own;
                gx[lane] += sx + own * slope * ax;
                gy[lane] += sy + own * slope * ay;
                convex.xx[lane] += spring + bend * ax * ax;
                convex.xy[lane] += bend * ax * ay;
                convex.yy[lane] += spring + bend * ay * ay;
                mixed.xx[lane] += 2 * slope * ax * sx;
                mixed.xy[lane] += slope * (ax * sy + ay * sx);
                mixed.yy[lane] += 2 * slope * ay * sy;
            }
        } while (++k < batch.corners.size());
        MOLPEEL_LANES
        for (int lane = 0; lane < lanes; ++lane) {
            // The full Hessian where it is positive definite, and else its convex part.
            const Vec3 part{convex.xx[lane], convex.xy[lane], convex.yy[lane]};
            const Vec3 full = part + Vec3{mixed.xx[lane], mixed.xy[lane], mixed.yy[lane]};
            const bool definite = (full.x > 0) & (full.x * full.z - full.y * full.y > 0);
            const double xx = definite ? full.x : part.x, xy = definite ? full.y : part.y;
            const double yy = definite ? full.z : part.z;
            found.steps.set(lane, factor / (xx * yy - xy * xy) *
                                      ((xy * gy[lane] - yy * gx[lane]) * frames.east[lane] +
                                       (xy * gx[lane] - xx * gy[lane]) * frames.north[lane]));
        }
        return found;
    }

    std::vector<Vectors<lanes>> rim_;  // The neighbours in turn, each in its vertex's frame.
};

}  // namespace molpeel::maps
