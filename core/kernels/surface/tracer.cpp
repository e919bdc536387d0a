#include "surface/tracer.hpp"

namespace molpeel {

const Outline& Tracer::trace(int atom) {
    neighbours_ = finder_.around(atom);
    with_enough_precision([&]<class Real>(Real) {
        needed_precision_ = std::is_same_v<Real, DoubleDouble>;
        const auto build = [&] { return build_up(atom, std::get<Contour<Real>>(contours_)); };
        if constexpr (std::is_same_v<Real, double>) return vectorised(build);
        return build();
    });
    return outline_;
}

template <class Real>
MOLPEEL_INLINE bool Tracer::build_up(int atom, Contour<Real>& contour) {
    screen_.load(balls_, atom, neighbours_);
    contour.clear(balls_.margin());
    for (int other = screen_.largest(); other != none; other = next_neighbour(contour)) {
        contour.cover(balls_.cap<Real>(atom, other), other);
        if (contour.buried() || contour.signs.in_doubt()) break;
    }
    return outline_.trace(contour);
}

// A cap that reaches no arc lies wholly on covered ground, or makes a new hole in exposed ground.
template <class Real>
MOLPEEL_INLINE int Tracer::next_neighbour(Contour<Real>& contour) {
    for (auto& arc : contour.arcs) {
        if (arc.settled) continue;
        const auto& [axis, height] = contour.caps[arc.cap];
        const bool over_half =
            !contour.signs.clearly_positive(dot(axis, cross(arc.end - arc.start, arc.start)));
        const int other = screen_.deepest_on({axis.template as<float>(), float(height)},
                                             arc.start.template as<float>(),
                                             arc.end.template as<float>(), over_half);
        if (other != none) return other;
        arc.settled = true;
    }
    return screen_.uncovered();
}

std::vector<double> accessible_areas(const Balls& balls, Job& job) {
    std::vector<double> areas(balls.rows());
    std::vector<Tracer> tracers(job.threads(), Tracer(balls));
    job.for_each_block("contours", balls.size(), atoms_per_block, [&](Block block) {
        for (int atom = int(block.begin); atom < int(block.end); ++atom) {
            if (!balls.copies(atom)) continue;
            double area = 0;
            for (const Patch& patch : tracers[block.thread].trace(atom).patches) {
                area += balls.radius(atom) * balls.radius(atom) * patch.solid_angle;
            }
            for (int copy = 0; copy < balls.copies(atom); ++copy) {
                areas[balls.row(atom + copy)] = area / balls.copies(atom);
            }
        }
    });
    return areas;
}

}  // namespace molpeel
