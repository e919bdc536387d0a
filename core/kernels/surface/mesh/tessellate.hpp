// Meshes the analytical faces themselves. Points on arcs come first, so both sides share them.
#pragma once

#include "surface/mesh/mesh.hpp"
#include "surface/surface.hpp"

namespace molpeel {

// The excluded surface, or the accessible one, with about `density` vertices to the unit of
// `area`.
Mesh tessellate(const Surface& surface, double density, double area, bool accessible, Job& job);

}  // namespace molpeel
