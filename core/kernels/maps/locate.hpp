#pragma once

#include <span>
#include <vector>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::maps {

struct Located {
    std::vector<int> triangles;
    std::vector<Vec3> weights;  // of the three corners; they sum to 1
};

// The spherical triangle that holds each direction. `beyond[t][k]` is the triangle across the
// side from corner k to corner k + 1. It is quickest when each direction is near the last.
Located locate(std::span<const Vec3> points, std::span<const Triangle> triangles,
               std::span<const Triangle> beyond, std::span<const Vec3> directions, Job& job);

}  // namespace molpeel::maps
