#pragma once

#include <cstdint>

namespace molpeel {

// As molpeel.FaceKind.
enum class FaceKind : std::int8_t { convex, saddle, concave };

}  // namespace molpeel
