// What lies around points: the nearest ball, and sums over the neighbours.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::pockets {

// For each point, the ball whose surface is nearest and the gap to it, which is negative inside.
void find_nearest(std::span<const Vec3> points, std::span<const Ball> balls, std::span<double> gaps,
                  std::span<std::int32_t> numbers, Job& job);

// For each point, the sum over the sources within `reach` of their row of `values` times
// (1 − (distance / reach)²)². That weight fades smoothly, so no small move makes a sum jump.
std::vector<double> fading_sums(std::span<const Vec3> points, std::span<const Vec3> sources,
                                std::span<const double> values, std::size_t width, double reach,
                                Job& job);

}  // namespace molpeel::pockets
