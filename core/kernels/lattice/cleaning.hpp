#pragma once

#include "lattice/solvent_field.hpp"

namespace molpeel::lattice {

// Collapses, flips and slides along the surface until 99% of the triangles have no angle under 20°
// and none has one under 5°. The topology stays, and the mesh never comes to intersect itself.
// False if it falls short.
bool clean(Job& job, const Solvent& solvent, const Frame& frame, SurfaceMesh& mesh);

}  // namespace molpeel::lattice
