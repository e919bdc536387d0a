// The excluded surface of one choice of solvent.
#pragma once

#include "surface/concave.hpp"

namespace molpeel {

enum class SolventPart {
    all,       // The union of every free probe.
    outside,   // Only probes that can get to the outside.
    cavities,  // Each cavity by itself, as bodies counted from 0.
};

struct Surface {
    std::shared_ptr<const Accessible> accessible;
    CutProbes cut;

    const Balls& balls() const { return *accessible->balls; }
};

// `known` may hold the accessible surface of these balls, to save building it again.
Surface build_surface(std::shared_ptr<const Balls> balls, std::shared_ptr<const Accessible> known,
                      SolventPart solvent, Job& job);

// A large surface does not keep the arcs of its concave faces. This finds them again.
Surface with_arcs(const Surface& surface, Job& job);

}  // namespace molpeel
