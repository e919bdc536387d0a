// The areas of atoms in a periodic box, for each of the caller's rows.
#pragma once

#include "spatial/periodic.hpp"
#include "surface/measure.hpp"

namespace molpeel {

std::vector<Areas> periodic_areas(std::span<const Vec3> xyz, std::span<const double> radii,
                                  const Box& box, double probe, Job& job);

// The accessible areas alone.
std::vector<double> periodic_sasa(std::span<const Vec3> xyz, std::span<const double> radii,
                                  const Box& box, double probe, Job& job);

}  // namespace molpeel
