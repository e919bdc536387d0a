// Removes edges too short to see, such as those that only the perturbation opened.
#pragma once

#include "parallel/job.hpp"
#include "surface/mesh/mesh.hpp"

namespace molpeel {

// Keeps a closed manifold, and moves no vertex. A neck that is thinner than `shortest` is cut.
// Also sets the mesh's area, since that takes the same pass over the triangles.
void weld(Mesh& mesh, double shortest, Job& job);

}  // namespace molpeel
