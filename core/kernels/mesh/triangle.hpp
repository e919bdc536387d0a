#pragma once

#include <array>
#include <cstdint>

namespace molpeel {

// Three vertices, anticlockwise as seen from the solvent.
using Triangle = std::array<std::int32_t, 3>;

}  // namespace molpeel
