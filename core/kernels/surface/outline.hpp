// A finished contour: its arcs joined into cycles, its cycles into patches, and their measures.
#pragma once

#include <vector>

#include "numeric/angle.hpp"
#include "surface/contour.hpp"

namespace molpeel {

// A connected part of the unit sphere.
struct Patch {
    double solid_angle;
    Vec3 moment;          // The integral of the position over it.
    int first_arc, arcs;  // Its arcs are consecutive, and so are those of each cycle.
};

class Outline {
  public:
    struct Arc {
        int label, before, after;  // Labels of caps; `before` and `after` are none on a circle.
        int next;
        Cap<double> cap;
        Vec3 start;
        double sweep;
        double turn;  // To the left, at the start.
    };

    std::vector<Arc> arcs;
    std::vector<Patch> patches;

    // Returns false if the contour is in doubt, or its arcs do not join up.
    template <class Real>
    bool trace(Contour<Real>& contour) {
        arcs.clear();
        patches.clear();
        if (contour.caps.empty()) patches.push_back({4 * pi, {}, 0, 0});
        // Swapping each arc's successor in behind it lays the cycles out one after another.
        auto& loose = contour.arcs;
        for (std::size_t k = 0, first = 0; k < loose.size() && !contour.signs.in_doubt(); ++k) {
            arcs.push_back(measured(contour, loose[k], int(k + 1)));
            const auto follows = [&](const auto& arc) {
                return arc.cap == loose[k].after && arc.before == loose[k].cap;
            };
            if (loose[k].after == none || follows(loose[first])) {
                close_cycle(int(first));
                first = k + 1;
                continue;
            }
            const auto next = std::find_if(loose.begin() + k + 1, loose.end(), follows);
            if (next == loose.end()) return false;
            std::swap(loose[k + 1], *next);
        }
        if (contour.signs.in_doubt()) return false;
        if (patches.size() > 1) join_cycles();
        for (Patch& patch : patches) patch.solid_angle = std::max(patch.solid_angle, 0.0);
        return true;
    }

  private:
    template <class Real>
    static Arc measured(Contour<Real>& contour, const typename Contour<Real>::Arc& loose,
                        int next) {
        const auto& [axis, height] = contour.caps[loose.cap];
        const Cap<double> cap{axis.template as<double>(), double(height)};
        const Vec3 start = loose.start.template as<double>();
        Arc arc{contour.labels[loose.cap], none, none, next, cap, start, 2 * pi, 0};
        if (loose.before == none) return arc;
        arc.before = contour.labels[loose.before];
        arc.after = contour.labels[loose.after];

        const Real sine = dot(axis, cross(loose.end - loose.start, loose.start));
        const Real cosine = dot(loose.start, loose.end) - height * height;
        // Where the ends nearly meet, the sign tells a short arc from a nearly whole circle.
        if (!contour.signs.clearly_positive(-cosine)) contour.signs.positive(sine);
        arc.sweep = angle_of(double(sine), double(cosine));
        arc.sweep += 2 * pi * (arc.sweep < 0);

        const Cap<Real>& before = contour.caps[loose.before];
        arc.turn = angle_of(std::abs(double(dot(loose.start, cross(before.axis, axis)))),
                            double(dot(before.axis, axis) - before.height * height));
        return arc;
    }

    void close_cycle(int first);
    void join_cycles();
    bool on_left(const Vec3& point, const Patch& cycle) const;
};

}  // namespace molpeel
