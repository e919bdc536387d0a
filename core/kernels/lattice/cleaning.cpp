#include "lattice/cleaning.hpp"

#include "remeshing/mender.hpp"

namespace molpeel::lattice {

bool clean(Job& job, const Solvent& solvent, const Frame& frame, SurfaceMesh& mesh) {
    using remeshing::Effort;
    remeshing::Mender mender(job, solvent, mesh, frame.origin, frame.spacing, 1.5 * frame.spacing);
    // Most slivers come from a site close to the surface, which gathers a knot of short edges.
    for (const double share : {0.1, 0.2, 0.3}) mender.collapse_edges_under(share * frame.spacing);
    for (const Effort& effort : {Effort{27, 0.7, 0, 3}, {20.1, 0.3, 12, 4}, {10, 0, 24, 6}})
        mender.improve(effort);
    for (int attempt = 0; attempt < 8 && !mender.meets(5, 20); ++attempt)
        mender.improve({attempt % 2 ? 20.1 : 5.1, -1, 64, 8});
    const bool good = mender.meets(5, 20);
    mender.finish();
    return good;
}

}  // namespace molpeel::lattice
