// The regular (weighted Delaunay) triangulation of balls, whose dual is their power diagram.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::pockets {

struct Tetrahedron {
    std::array<std::int32_t, 4> corners;     // positively oriented
    std::array<std::int32_t, 4> neighbours;  // across the face opposite each corner; -1 for none
};

struct Triangulation {
    // The given balls, each moved by under 1e-6 Å to break ties, and then four far points whose
    // tetrahedron holds them all.
    std::vector<Ball> balls;
    std::vector<Tetrahedron> tetrahedra;
};

// The balls should lie about the origin. One that has no power cell is in no tetrahedron.
Triangulation triangulate(std::span<const Ball> balls, Job& job);

}  // namespace molpeel::pockets
