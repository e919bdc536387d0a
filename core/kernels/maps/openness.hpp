#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "parallel/job.hpp"

namespace molpeel::maps {

// 0 for a point that is not empty. For the others, 1 more than the distance to the nearest such
// point of their own kind, corner or centre, in eighths of the cube's edge.
//
// The points are in the order [x][y][z][corner or centre].
std::vector<std::uint16_t> openness_of(std::span<const bool> empty,
                                       std::array<std::size_t, 3> shape, Job& job);

}  // namespace molpeel::maps
