#pragma once

#include <array>
#include <span>

#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"

namespace molpeel::features {

// The greater and the lesser principal curvature at each point, positive where the surface is
// convex. They are those of the linear map that best takes the steps to the points within `scale`
// to the changes in the normal (Rusinkiewicz 2004). Each point counts by its area. Where the points
// are sparse, the scale grows until it holds enough; NaN if even then they lie in a line.
Buffer<std::array<double, 2>> principal_curvatures(Job& job, std::span<const Vec3> points,
                                                   std::span<const Vec3> normals,
                                                   std::span<const double> areas, double scale);

}  // namespace molpeel::features
