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

    double area(double radius) const {
        double sum = 0;
        for (const Patch& patch : patches) sum += radius * radius * patch.solid_angle;
        return sum;
    }

    // Returns false if the contour is in doubt, or its arcs do not join up.
    template <class Real>
    bool trace(Contour<Real>& contour) {
        arcs.clear();
        patches.clear();
        angles_.resize(block_count(2 * contour.arcs.size(), lanes));
        // Swapping each arc's successor in behind it lays the cycles out one after another.
        auto& loose = contour.arcs;
        for (std::size_t k = 0, first = 0; k < loose.size() && !contour.signs.in_doubt(); ++k) {
            arcs.push_back(described(contour, loose[k], int(k)));
            const auto follows = [&](const auto& arc) { return arc.start == loose[k].end; };
            if (follows(loose[first])) {
                arcs.back().next = int(first);
                first = k + 1;
                continue;
            }
            const auto next = std::find_if(loose.begin() + k + 1, loose.end(), follows);
            if (next == loose.end()) return false;
            std::swap(loose[k + 1], *next);
        }
        if (contour.signs.in_doubt()) return false;
        if (contour.caps.empty()) patches.push_back({4 * pi, {}, 0, 0});
        if (!arcs.empty()) measure();
        return true;
    }

  private:
    static constexpr int lanes = 8;

    // Two for each arc, its sweep and its turn, which are worked out several at a time.
    struct Angles {
        std::array<double, lanes> sines{}, cosines{};
    };

    void set_angle(int index, double sine, double cosine) {
        angles_[index / lanes].sines[index % lanes] = sine;
        angles_[index / lanes].cosines[index % lanes] = cosine;
    }

    template <class Real>
    Arc described(Contour<Real>& contour, const typename Contour<Real>::Arc& loose, int index) {
        const auto& [axis, height] = contour.caps[loose.cap];
        const Cap<double> cap{axis.template as<double>(), double(height)};
        const Vector<Real>& start = contour.corners[loose.start].point;
        const Vector<Real>& end = contour.corners[loose.end].point;
        Arc arc{contour.labels[loose.cap],   none,   none, index + 1, cap,
                start.template as<double>(), 2 * pi, 0};
        if (contour.before(loose) == none) return arc;
        arc.before = contour.labels[contour.before(loose)];
        arc.after = contour.labels[contour.after(loose)];

        const Real sine = dot(axis, cross(end - start, start));
        const Real cosine = dot(start, end) - height * height;
        // Where the ends nearly meet, the sign tells a short arc from a nearly whole circle.
        contour.signs.positive_if(!contour.signs.clearly_positive(-cosine), sine);
        set_angle(2 * index, double(sine), double(cosine));

        const Cap<Real>& before = contour.caps[contour.before(loose)];
        set_angle(2 * index + 1, std::abs(double(dot(start, cross(before.axis, axis)))),
                  double(dot(before.axis, axis) - before.height * height));
        return arc;
    }

    void measure();
    void measure_arcs();
    void measure_cycle(int first, int end);
    void join_cycles();
    bool on_left(const Vec3& point, const Patch& cycle) const;

    std::vector<Angles> angles_;
};

}  // namespace molpeel
