// The tori of many arcs, worked out several at a time.
#pragma once

#include "numeric/lanes.hpp"
#include "surface/torus.hpp"

namespace molpeel {

// What the tori of several arcs depend on, side by side.
template <int lanes>
class TorusInputs {
  public:
    explicit TorusInputs(const Balls& balls) : balls_(balls), probe_(balls.probe()) {}

    MOLPEEL_INLINE void set(int lane, const ProbeArc& arc) {
        const auto two = Torus::given<double>(balls_, arc.atom, arc.neighbour);
        centres_.set(lane, two.centre), aparts_.set(lane, two.apart);
        gaps_[lane] = two.power_gap;
        radii_[lane] = two.radius, other_radii_[lane] = two.other_radius;
    }
    MOLPEEL_INLINE Torus::Given<double> operator[](int lane) const {
        return {centres_[lane], aparts_[lane],      gaps_[lane],
                radii_[lane],   other_radii_[lane], probe_};
    }

  private:
    const Balls& balls_;
    double probe_;
    Vectors<lanes> centres_, aparts_;
    Numbers<lanes> gaps_, radii_, other_radii_;
};

class TorusBatch {
  public:
    static constexpr int lanes = 16;

    explicit TorusBatch(const Accessible& surface) : surface_(surface) {}

    // Of one to `lanes` arcs.
    MOLPEEL_INLINE void work_out(std::span<const int> arcs) {
        TorusInputs<lanes> inputs(*surface_.balls);
        for (int k = 0; k < lanes; ++k) {
            inputs.set(k, surface_.arcs[arcs[std::min(k, int(arcs.size()) - 1)]]);
        }
        MOLPEEL_LANES
        for (int k = 0; k < lanes; ++k) {
            SignFilter<double> signs;
            const Torus torus(inputs[k], signs);
            centres_.set(k, torus.centre), axes_.set(k, torus.axis), radii_[k] = torus.radius;
            near_cosines_[k] = torus.near.cosine, near_sines_[k] = torus.near.sine;
            far_cosines_[k] = torus.far.cosine, far_sines_[k] = torus.far.sine;
            cusps_[k] = torus.cusps ? 1 : 0, doubts_[k] = signs.in_doubt() ? 1 : 0;
        }
    }

    // Of one of those.
    MOLPEEL_INLINE Torus at(int lane, const ProbeArc& arc) const {
        if (doubts_[lane] != 0) return Torus(*surface_.balls, arc.atom, arc.neighbour);
        Torus torus;
        torus.centre = centres_[lane], torus.axis = axes_[lane], torus.radius = radii_[lane];
        torus.near = {near_cosines_[lane], near_sines_[lane]};
        torus.far = {far_cosines_[lane], far_sines_[lane]};
        torus.cusps = cusps_[lane] != 0;
        return torus;
    }

  private:
    const Accessible& surface_;
    Vectors<lanes> centres_, axes_;
    Numbers<lanes> radii_, near_cosines_, near_sines_, far_cosines_, far_sines_, cusps_, doubts_;
};

// Calls visit(arc, torus) for each of these arcs, in order.
template <class Visit>
void for_each_torus(const Accessible& surface, std::span<const int> arcs, Visit visit) {
    TorusBatch batch(surface);
    while (!arcs.empty()) {
        const auto next = arcs.first(std::min<std::size_t>(TorusBatch::lanes, arcs.size()));
        widely_vectorised([&] { batch.work_out(next); });
        for (int lane = 0; lane < int(next.size()); ++lane) {
            visit(next[lane], batch.at(lane, surface.arcs[next[lane]]));
        }
        arcs = arcs.subspan(next.size());
    }
}

}  // namespace molpeel
