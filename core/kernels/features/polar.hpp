// Geodesic polar coordinates (Melvær and Reimers 2012): Dijkstra's search, in which a path may
// cross a triangle in a straight line. They are exact on a flat mesh.
#pragma once

#include <span>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::features {

// For each centre in turn, its `count` vertices, nearest first.
struct Neighbourhoods {
    std::vector<std::int32_t> counts, vertices;
    std::vector<float> distances, angles;
};

// Angles run anticlockwise about the centre's normal, from 0 to 2π. Each centre keeps at most
// `most` vertices, itself among them.
Neighbourhoods polar_neighbourhoods(Job& job, std::span<const Vec3> vertices,
                                    std::span<const Vec3> normals,
                                    std::span<const Triangle> triangles,
                                    std::span<const std::int32_t> centres, double radius,
                                    std::size_t most);

}  // namespace molpeel::features
