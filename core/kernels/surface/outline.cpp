#include "surface/outline.hpp"

#include <numeric>

namespace molpeel {

MOLPEEL_INLINE void Outline::measure_arcs() {
    for (std::size_t first = 0; first < arcs.size(); first += lanes / 2) {
        const Angles& given = angles_[2 * first / lanes];
        std::array<double, lanes> found;
        MOLPEEL_LANES
        for (int k = 0; k < lanes; ++k) found[k] = angle_of(given.sines[k], given.cosines[k]);
        for (std::size_t k = 0; k < lanes / 2 && first + k < arcs.size(); ++k) {
            Arc& arc = arcs[first + k];
            if (arc.before == none) continue;
            arc.sweep = found[2 * k] + 2 * pi * (found[2 * k] < 0);
            arc.turn = found[2 * k + 1];
        }
    }
}

// Measures all that lies to the left of the cycle, by Gauss–Bonnet and by Stokes.
MOLPEEL_INLINE void Outline::measure_cycle(int first, int end) {
    Patch patch{2 * pi, {}, first, end - first};
    for (int k = first; k < end; ++k) {
        const Arc& arc = arcs[k];
        const auto& [axis, height] = arc.cap;
        patch.solid_angle += height * arc.sweep - arc.turn;
        patch.moment += 0.5 * height * cross(axis, arcs[arc.next].start - arc.start) -
                        0.5 * (1 - height * height) * arc.sweep * axis;
    }
    patches.push_back(patch);
}

void Outline::measure() {
    widely_vectorised([&] {
        measure_arcs();
        for (int k = 0; k < int(arcs.size()); ++k) {
            if (arcs[k].next <= k) measure_cycle(arcs[k].next, k + 1);
        }
    });
    if (patches.size() > 1) join_cycles();
    for (Patch& patch : patches) patch.solid_angle = std::max(patch.solid_angle, 0.0);
}

// Projected stereographically from the point, the cycle runs clockwise if the point is on its left.
// Each arc then turns by the integral of a Poisson kernel.
bool Outline::on_left(const Vec3& point, const Patch& cycle) const {
    double turning = 0;
    for (int k = cycle.first_arc; k < cycle.first_arc + cycle.arcs; ++k) {
        const Arc& arc = arcs[k];
        const double depth = dot(arc.cap.axis, point) - arc.cap.height;
        const auto lead = [&](const Vec3& end) {
            return 2 * angle_of(dot(arc.cap.axis, cross(end, point)),
                                std::abs(depth) + norm2(end - point) / 2);
        };
        const double projected = arc.sweep + lead(arcs[arc.next].start) - lead(arc.start);
        turning += arc.turn + (depth > 0 ? projected : -projected);
    }
    return turning < 0;
}

// Two cycles bound the same patch if they lie on the same side of every cycle.
void Outline::join_cycles() {
    double total = 0;
    for (const Patch& cycle : patches) total += cycle.solid_angle;
    // The left sides of two cycles of one patch cover the sphere between them.
    if (total < 3.99 * pi) return;

    const std::vector<Patch> cycles = patches;
    std::vector<std::vector<bool>> sides;
    for (const Patch& cycle : cycles) {
        // The middle of a cycle's cap is on the same side as it, and well away from all cycles.
        const Vec3 witness = arcs[cycle.first_arc].cap.axis;
        auto& left = sides.emplace_back();
        for (const Patch& other : cycles) {
            left.push_back(&other == &cycle || on_left(witness, other));
        }
    }
    std::vector<int> order(cycles.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](int a, int b) { return sides[a] < sides[b]; });

    const std::vector<Arc> scattered = arcs;
    arcs.clear();
    patches.clear();
    for (std::size_t k = 0; k < order.size(); ++k) {
        const Patch& cycle = cycles[order[k]];
        const int first = int(arcs.size());
        if (k == 0 || sides[order[k]] != sides[order[k - 1]]) {
            patches.push_back({4 * pi, {}, first, 0});
        }
        patches.back().solid_angle += cycle.solid_angle - 4 * pi;
        patches.back().moment += cycle.moment;
        patches.back().arcs += cycle.arcs;
        for (int step = 0; step < cycle.arcs; ++step) {
            arcs.push_back(scattered[cycle.first_arc + step]);
            arcs.back().next = first + (step + 1) % cycle.arcs;
        }
    }
}

}  // namespace molpeel
