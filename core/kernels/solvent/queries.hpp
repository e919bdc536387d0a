// The solvent's questions for arrays of points, in threads.
#pragma once

#include "solvent/celestial.hpp"
#include "solvent/distance.hpp"

namespace molpeel {

Buffer<NearestPoint> nearest_points(Job& job, const SurfaceDistance& surface,
                                    std::span<const Vec3> points);

// The Depth of each point, clipped to ±within.
Buffer<double> clipped_depths(Job& job, const Solvent& solvent, std::span<const Vec3> points,
                              double within);

// Where each segment from the solid to the solvent cuts the surface.
Buffer<SurfacePoint> crossings(Job& job, const Solvent& solvent, std::span<const Vec3> inner,
                               std::span<const Vec3> outer);

// The celestial-sphere test, which needs no surface.
Buffer<Verdict> verdicts(Job& job, std::span<const Ball> expanded, double probe,
                         std::span<const Vec3> points);

}  // namespace molpeel
