// The connected bodies of solvent: the outside, and each cavity.
#pragma once

#include "surface/accessible.hpp"

namespace molpeel {

constexpr int outside = 0;

// For each face, the body that it bounds. Cavities count from 1.
std::vector<int> find_bodies(const Accessible& surface, Job& job);

}  // namespace molpeel
