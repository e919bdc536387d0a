// Triangle strips, in which each further triangle costs one vertex and not three.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace molpeel {

// The vertices of all the strips in a row, and where each strip starts.
struct Strips {
    std::vector<std::int32_t> corners, starts;
};

// `corners` has three vertices for each triangle.
Strips triangle_strips(std::span<const std::int32_t> corners, std::int32_t vertices);

}  // namespace molpeel
