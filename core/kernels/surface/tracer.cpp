#include "surface/tracer.hpp"

namespace molpeel {

template <class Real>
MOLPEEL_INLINE void Tracer::load(Draft<Real>& draft, int atom, std::span<const int> neighbours) {
    draft.atom = atom;
    draft.screen.load(balls_, atom, neighbours);
    draft.contour.clear(balls_.margin());
    draft.pick = draft.screen.largest();
    draft.complete = false;
}

// A cap that reaches no arc lies wholly on covered ground, or makes a new hole in exposed ground.
template <class Real>
MOLPEEL_INLINE void Tracer::pick_next(Draft<Real>& draft) {
    Contour<Real>& contour = draft.contour;
    if (contour.settled == contour.arcs.size()) {
        draft.pick = draft.screen.uncovered();
        draft.complete = draft.pick < 0;
        return;
    }
    const auto& arc = contour.arcs[contour.settled];
    const auto& [axis, height] = contour.caps[arc.cap];
    const Vector<Real>&start = contour.corners[arc.start].point,
          &end = contour.corners[arc.end].point;
    const bool over_half = !contour.signs.clearly_positive(dot(axis, cross(end - start, start)));
    draft.pick =
        draft.screen.deepest_on({axis.template as<float>(), float(height)},
                                start.template as<float>(), end.template as<float>(), over_half);
    contour.settled += draft.pick < 0;
}

// Lists are filtered by counting, since a branch would be a toss-up.
template <class Real>
MOLPEEL_INLINE void Tracer::build_up(std::span<Draft<Real>> drafts) {
    std::array<Draft<Real>*, batch_size> open, picked;
    int open_count = 0;
    for (Draft<Real>& draft : drafts) open[open_count++] = &draft;
    while (open_count > 0) {
        int picked_count = 0;
        for (Draft<Real>* draft : std::span(open).first(open_count)) {
            picked[picked_count] = draft;
            picked_count += draft->pick >= 0;
        }
        for (Draft<Real>* draft : std::span(picked).first(picked_count)) {
            draft->neighbour = draft->screen.hand_out(draft->pick);
            draft->cap = balls_.cap<Real>(draft->atom, draft->neighbour);
        }
        for (Draft<Real>* draft : std::span(picked).first(picked_count)) {
            draft->contour.cover(draft->cap, draft->neighbour);
            draft->complete = draft->contour.buried();
            draft->complete |= draft->contour.signs.in_doubt();
        }
        for (Draft<Real>* draft : std::span(open).first(std::exchange(open_count, 0))) {
            open[open_count] = draft;
            open_count += !draft->complete;
        }
        for (Draft<Real>* draft : std::span(open).first(open_count)) pick_next(*draft);
    }
}

void Tracer::start(Draft<double>& draft, int atom) {
    const std::span<const int> around = finder_.around(atom);
    widely_vectorised([&] { load(draft, atom, around); });
}

void Tracer::build_batch(int count) {
    widely_vectorised([&] { build_up<double>(std::span(batch_).first(count)); });
}

const Outline& Tracer::finish(Draft<double>& draft) {
    neighbours_ = draft.screen.neighbours();
    with_enough_precision([&]<class Real>(Real) {
        needed_precision_ = std::is_same_v<Real, DoubleDouble>;
        if constexpr (std::is_same_v<Real, double>) {
            return outline_.trace(draft.contour);
        } else {
            load(precise_, draft.atom, neighbours_);
            build_up<Real>({&precise_, 1});
            return outline_.trace(precise_.contour);
        }
    });
    return outline_;
}

std::vector<double> accessible_areas(const Balls& balls, Job& job) {
    std::vector<double> areas(balls.rows());
    std::vector<Tracer> tracers(job.threads(), Tracer(balls));
    const auto distinct = [&](int atom) { return balls.copies(atom) > 0; };
    job.for_each_block("contours", balls.size(), atoms_per_block, [&](Block block) {
        tracers[block.thread].trace(block, distinct, [&](int atom, const Outline& outline) {
            const double area = outline.area(balls.radius(atom));
            for (int copy = 0; copy < balls.copies(atom); ++copy) {
                areas[balls.row(atom + copy)] = area / balls.copies(atom);
            }
        });
    });
    return areas;
}

}  // namespace molpeel
