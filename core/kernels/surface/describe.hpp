// From the linked arcs of a surface to its list of faces.
#pragma once

#include "surface/faces.hpp"
#include "surface/surface.hpp"

namespace molpeel {

// `rows`, unless it is empty, has the number by which the faces name each of the surface's atoms.
Faces describe(const Surface& surface, std::span<const std::int32_t> rows, Job& job);

}  // namespace molpeel
