#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "numeric/vectorised.hpp"

namespace molpeel {

constexpr double pi = std::numbers::pi;

inline const std::array<double, 17> arctangents_of_sixteenths = [] {
    std::array<double, 17> table;
    for (int k = 0; k <= 16; ++k) table[k] = std::atan(k / 16.0);
    return table;
}();

// std::atan2 to within 5e-16, at a third of its cost: a table and a short series, with no branch.
MOLPEEL_INLINE double angle_of(double y, double x) {
    const double small = std::min(std::abs(x), std::abs(y));
    const double large = std::max(std::max(std::abs(x), std::abs(y)), 1e-300);
    const int nearest = int(std::min(16.0, 16 * small / large + 0.5));
    const double slope = nearest / 16.0;
    const double t = (small - slope * large) / (large + slope * small), t2 = t * t;
    const double series = t + t * t2 * ((t2 * 0.2 - 1. / 3) + t2 * t2 * (t2 * (1. / 9) - 1. / 7));
    const double in_octant = arctangents_of_sixteenths[nearest] + series;
    const double steep = std::abs(y) > std::abs(x) ? 1 : 0, backwards = x < 0 ? 1 : 0;
    const double in_quadrant = steep * (pi / 2) + (1 - 2 * steep) * in_octant;
    return std::copysign(backwards * pi + (1 - 2 * backwards) * in_quadrant, y);
}

}  // namespace molpeel
