#pragma once

#include <cstdint>

#include "mesh/face_kind.hpp"
#include "numeric/vector.hpp"

namespace molpeel {

struct SurfacePoint {
    Vec3 point, normal;  // The normal points into the solvent.
    std::int32_t atom;
    FaceKind kind;
};

}  // namespace molpeel
