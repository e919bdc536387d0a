#pragma once

#include "maps/level.hpp"
#include "parallel/job.hpp"

namespace molpeel::maps {

// The mesh itself, and then ever coarser ones, down to a tetrahedron. All have the same total mass.
//
// `draft` is a rough map onto the unit sphere, or empty. An edge that is long there counts as long,
// so a narrow neck keeps enough vertices to open into a circle.
std::vector<Level> coarsen(std::span<const Vec3> vertices, std::span<const Triangle> triangles,
                           std::vector<Vec3> draft, Job& job);

}  // namespace molpeel::maps
