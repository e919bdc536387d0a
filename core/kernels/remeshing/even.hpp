#pragma once

#include "remeshing/isotropic.hpp"

namespace molpeel::remeshing {

struct Evened {
    Isotropic::Losses losses;
    bool sound;  // No crossings, no angle under 10°, and 99% of the triangles with none under 30°.
};

// Turns a closed mesh of the surface into one whose edges are about `edge` long.
Evened make_even(Job& job, const Solvent& solvent, SurfaceMesh& mesh, double edge);

}  // namespace molpeel::remeshing
