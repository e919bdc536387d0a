// A copy of each vertex on a crease for each side of it, so that the crease is shaded sharply.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"

namespace molpeel {

// The copies are numbered on from the mesh's own vertices.
struct CreaseSides {
    Buffer<Triangle> triangles;
    std::vector<std::int32_t> sources;
    std::vector<Vec3> normals;
};

CreaseSides crease_sides(std::span<const Triangle> triangles, std::span<const Vec3> vertices,
                         std::span<const Vec3> normals, std::span<const bool> crease);

}  // namespace molpeel
