// The molecule as a field to march over.
#pragma once

#include "lattice/octants.hpp"
#include "solvent/surface_mesh.hpp"

namespace molpeel::lattice {

// The molecule lies within `cells` cells of the frame's origin, on the positive side, and clear of
// the ends. With `bisections` of 0 or more, vertices are placed as the paper does; else exactly.
SurfaceMesh march_solvent(Job& job, const Solvent& solvent, const Frame& frame, int cells,
                          int bisections);

// Replaces the kinds of the vertices by those of the triangles: the median of each one's corners.
void give_kinds_to_triangles(Job& job, SurfaceMesh& mesh);

// Sets mask[x][y][z][0] to whether that corner of the frame is solvent. If `sites` is 2, and not 1,
// mask[x][y][z][1] is for the centre of that cell.
void fill_mask(Job& job, const Solvent& solvent, const Frame& frame, const Cell& shape, int sites,
               bool* mask);

}  // namespace molpeel::lattice
