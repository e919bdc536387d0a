// Dots and wires on the exact faces (Connolly 1983).
#pragma once

#include <span>

#include "mesh/face_kind.hpp"
#include "parallel/job.hpp"
#include "surface/faces.hpp"

namespace molpeel::sampling {

// Points of the surface, and for wires the pairs of them that are joined.
struct Samples {
    Buffer<Vec3> points, normals;
    Buffer<std::int32_t> atoms;
    Buffer<FaceKind> kinds;
    Buffer<std::array<std::int32_t, 2>> segments;
};

// `atoms` has the ball of each row. Unless `chosen` is empty, only faces that touch one are drawn.
Samples dots(Job& job, const Faces& faces, std::span<const Ball> atoms,
             std::span<const bool> chosen, double density);
Samples wires(Job& job, const Faces& faces, std::span<const Ball> atoms,
              std::span<const bool> chosen, double spacing);

}  // namespace molpeel::sampling
