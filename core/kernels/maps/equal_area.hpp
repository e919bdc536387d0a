#pragma once

#include <span>
#include <vector>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::maps {

// A unit vector for each vertex of a closed, outward, genus-0 mesh that uses all its vertices.
// No triangle is flipped, and the sphere is covered once.
std::vector<Vec3> map_equal_area(std::span<const Vec3> vertices,
                                 std::span<const Triangle> triangles, Job& job);

}  // namespace molpeel::maps
