// The faces of the power diagram between atoms of different units (Varshney and others, 1995).
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::interfaces {

struct Sheet {
    std::vector<std::array<std::int32_t, 2>> atoms;  // of each face; the earlier unit's comes first
    std::vector<double> areas;
    std::vector<std::int32_t> corners;  // how many points of `outlines` each face has
    std::vector<Vec3> outlines;         // anticlockwise as seen from the second atom
};

// The diagram is that of the atoms grown by the probe, and each face ends where it leaves them.
Sheet build_sheet(Job& job, std::span<const Vec3> centres, std::span<const double> radii,
                  std::span<const std::int32_t> units, double probe);

}  // namespace molpeel::interfaces
