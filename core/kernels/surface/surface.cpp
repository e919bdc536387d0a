#include "surface/surface.hpp"

#include "surface/bodies.hpp"

namespace molpeel {
namespace {

Accessible select_solvent(const Accessible& whole, SolventPart solvent, Job& job) {
    std::vector<int> bodies = find_bodies(whole, job);
    for (int& body : bodies) {
        const bool wanted = (body == outside) == (solvent == SolventPart::outside);
        body = wanted ? std::max(body - 1, 0) : none;
    }
    return select_bodies(whole, bodies);
}

}  // namespace

Surface build_surface(std::shared_ptr<const Balls> balls, std::shared_ptr<const Accessible> known,
                      SolventPart solvent, Job& job) {
    try {
        if (!known) known = std::make_shared<Accessible>(accessible_surface(balls, job));
        if (solvent != SolventPart::all) {
            known = std::make_shared<Accessible>(select_solvent(*known, solvent, job));
        }
        const Keep keep = known->faces.size() > many_balls / 2 ? Keep::faces : Keep::faces_and_arcs;
        return {known, cut_probes(*known, int(known->probes.size()), keep, job)};
    } catch (const Inconsistent&) {
        // The perturbation happened to leave a tie. Another one will not.
        if (balls->attempt() == Balls::last_attempt) throw;
        const auto again = std::make_shared<Balls>(*balls);
        again->perturb(balls->attempt() + 1);
        return build_surface(again, nullptr, solvent, job);
    }
}

Surface with_arcs(const Surface& surface, Job& job) {
    const Accessible& accessible = *surface.accessible;
    return {surface.accessible,
            cut_probes(accessible, int(accessible.probes.size()), Keep::faces_and_arcs, job)};
}

}  // namespace molpeel
