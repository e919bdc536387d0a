// A box along the axes.
#pragma once

#include <algorithm>

#include "numeric/vector.hpp"

namespace molpeel {

struct Bounds {
    Vec3 low, high;

    static Bounds around(const Ball& ball) {
        const Vec3 half{ball.radius, ball.radius, ball.radius};
        return {ball.centre - half, ball.centre + half};
    }
    static Vec3 least(const Vec3& a, const Vec3& b) {
        return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
    }
    static Vec3 most(const Vec3& a, const Vec3& b) {
        return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
    }
    Bounds with(const Bounds& other) const {
        return {least(low, other.low), most(high, other.high)};
    }
    Bounds with(const Vec3& point) const { return {least(low, point), most(high, point)}; }
    bool meets(const Bounds& other) const {
        return (low.x <= other.high.x) & (low.y <= other.high.y) & (low.z <= other.high.z) &
               (other.low.x <= high.x) & (other.low.y <= high.y) & (other.low.z <= high.z);
    }
    // The squared distance from a point, which is 0 inside.
    double distance2(const Vec3& point) const {
        return norm2(least(most(point, low), high) - point);
    }
};

}  // namespace molpeel
