// Triangle strips, in which each further triangle costs one vertex and not three.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel {

// The vertices of all the strips in a row, and where each strip starts.
struct Strips {
    std::vector<std::int32_t> corners, starts;
};

Strips triangle_strips(std::span<const Triangle> triangles, std::span<const Vec3> vertices,
                       Job& job);

}  // namespace molpeel
