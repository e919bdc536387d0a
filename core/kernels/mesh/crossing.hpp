// Whether two triangles of one mesh pass through each other.
#pragma once

#include "mesh/topology.hpp"
#include "numeric/vector.hpp"

namespace molpeel {

using Corners = std::array<Vec3, 3>;

// Whether an edge of `a` that has no vertex in common with `b` passes through it.
inline bool pierces(const Triangle& a, const Corners& p, const Triangle& b, const Corners& q) {
    const Vec3 normal = cross(q[1] - q[0], q[2] - q[0]);
    double height[3];
    for (int k = 0; k < 3; ++k) height[k] = has(b, a[k]) ? 0 : dot(p[k] - q[0], normal);
    for (int k = 0; k < 3; ++k) {
        const int next = (k + 1) % 3;
        if (height[k] * height[next] >= 0) continue;
        const Vec3 hit = p[k] + (height[k] / (height[k] - height[next])) * (p[next] - p[k]);
        const auto within = [&](int i, int j) {
            return dot(cross(q[j] - q[i], hit - q[i]), normal) >= 0;
        };
        if (within(0, 1) && within(1, 2) && within(2, 0)) return true;
    }
    return false;
}

inline bool cross_each_other(const Triangle& a, const Corners& p, const Triangle& b,
                             const Corners& q) {
    if (has(b, a[0]) + has(b, a[1]) + has(b, a[2]) < 2)
        return pierces(a, p, b, q) || pierces(b, q, a, p);
    // Neighbours across an edge can only overlap by folding flat.
    const Vec3 m = cross(p[1] - p[0], p[2] - p[0]), n = cross(q[1] - q[0], q[2] - q[0]);
    return dot(m, n) < 0 && norm2(cross(m, n)) < 1e-6 * norm2(m) * norm2(n);
}

}  // namespace molpeel
