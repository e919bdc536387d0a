#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "parallel/job.hpp"

namespace molpeel::maps {

// Carves a solid block of the body-centred cubic lattice from the outside, and returns 1 for the
// points that are left. They form a ball that holds every point of openness 0.
//
// The points are in the order [x][y][z][corner or centre]. The two outer layers must be open.
std::vector<std::uint8_t> carve(std::span<const std::uint16_t> openness,
                                std::array<std::size_t, 3> shape, Job& job);

}  // namespace molpeel::maps
