// Circular arcs, and the patches of a sphere that they bound.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <span>
#include <vector>

#include "numeric/vector.hpp"

namespace molpeel {

constexpr double half_turn = std::numbers::pi, full_turn = 2 * half_turn;

// It reaches half its sweep each way from `centre + radius * middle`, right-handed about the axis.
struct ArcShape {
    Vec3 centre, axis, middle, ahead;
    double radius, cos_half, sin_half;

    struct Reach {
        double distance2;
        bool beside;  // The nearest point of the whole circle is on the arc.
    };

    Reach reach(const Vec3& point) const {
        const Vec3 v = point - centre;
        const double height = dot(v, axis), a = dot(v, middle), b = std::abs(dot(v, ahead));
        // In the frame of the nearer end; `past` is positive beyond it.
        const double along = a * cos_half + b * sin_half, past = b * cos_half - a * sin_half;
        const double to_side = std::sqrt(a * a + b * b) - radius, to_end = along - radius;
        const double in_plane2 = past <= 0 ? to_side * to_side : to_end * to_end + past * past;
        return {height * height + in_plane2, past <= 0};
    }
};

struct CircularArc : ArcShape {
    double half_sweep;

    // With no sweep at all, the far side of the circle would count as beside the arc.
    CircularArc(const Vec3& at, const Vec3& about, double size, const Vec3& start, double sweep)
        : half_sweep(std::max(sweep / 2, 1e-15)) {
        centre = at, axis = about, radius = size;
        cos_half = std::cos(half_sweep);
        sin_half = closed() ? 0 : std::sin(half_sweep);
        middle = cos_half * start + sin_half * cross(axis, start);
        ahead = cross(axis, middle);
    }

    bool closed() const { return half_sweep >= half_turn; }
    Vec3 direction(double angle) const {
        return std::cos(angle) * middle + std::sin(angle) * ahead;
    }

    Ball bounds() const {
        if (cos_half <= 0) return {centre, radius};
        return {centre + (radius * cos_half) * middle, radius * sin_half};
    }

    struct Foot {
        Vec3 point;
        bool beside;
    };

    // The nearest point.
    Foot foot(const Vec3& point) const {
        const Vec3 v = point - centre;
        const double a = dot(v, middle), b = dot(v, ahead), length = std::sqrt(a * a + b * b);
        if (length > 0 && std::abs(b) * cos_half <= a * sin_half) {
            return {centre + (radius / length) * (a * middle + b * ahead), true};
        }
        return {centre + radius * (cos_half * middle + std::copysign(sin_half, b) * ahead),
                closed()};
    }
};

// From a row of Faces::saddles, which gives the probe's path, or of Faces::arcs.
template <class Row>
CircularArc arc_of(const Row& row) {
    return {row.centre, row.axis, row.radius, row.start, row.sweep};
}

using Pair = std::array<std::int32_t, 2>;

// An arc as the border of one patch, which lies on the side that `outward` points away from.
struct Border {
    const CircularArc* arc;
    Vec3 outward;
    double height;  // Of its plane, along `outward`.
};

// Whether a point of a sphere lies in the patch with these borders. A patch is what some caps
// leave, so its corners are convex, and a point inside it is nearest to the side of a border, never
// to a corner. That tells it from other gaps between the same caps.
inline bool in_patch(std::span<const Border> borders, const Vec3& point) {
    double beyond = 0;
    for (const Border& border : borders)
        beyond = std::max(beyond, dot(point, border.outward) - border.height);
    if (beyond > 0) return false;
    double nearest = infinity, nearest_side = infinity;
    for (const Border& border : borders) {
        const auto [distance2, beside] = border.arc->reach(point);
        nearest = std::min(nearest, distance2);
        constexpr double penalty[] = {infinity, 0};  // A table, since a branch would be a toss-up.
        nearest_side = std::min(nearest_side, distance2 + penalty[beside]);
    }
    // Where one circle is split into two arcs, a side and an end tie but for rounding.
    return nearest_side <= nearest + 1e-9;
}

// The borders of each patch, from the two patches that each arc parts; -1 stands for none.
class Borders {
  public:
    Borders(std::size_t patches, std::span<const CircularArc> arcs, std::span<const Pair> sides)
        : first_(patches + 1, 0) {
        for (const Pair& pair : sides) {
            for (const std::int32_t patch : pair) {
                if (patch >= 0) ++first_.at(patch);
            }
        }
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        borders_.resize(first_.back());
        for (std::size_t arc = sides.size(); arc-- > 0;) {
            for (const int side : {0, 1}) {
                const std::int32_t patch = sides[arc][side];
                const Vec3 outward = side ? -arcs[arc].axis : arcs[arc].axis;
                if (patch >= 0)
                    borders_[--first_[patch]] = {&arcs[arc], outward,
                                                 dot(arcs[arc].centre, outward)};
            }
        }
    }

    std::span<const Border> operator[](std::size_t patch) const {
        return {borders_.data() + first_[patch], first_[patch + 1] - first_[patch]};
    }

  private:
    std::vector<std::size_t> first_;
    std::vector<Border> borders_;
};

}  // namespace molpeel
