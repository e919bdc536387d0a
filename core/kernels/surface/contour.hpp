// The contour of Totrov and Abagyan: the boundary of what some caps leave of the unit sphere.
// Atoms cap the expanded sphere of an atom; probes cap the sphere of a probe.
#pragma once

#include <vector>

#include "numeric/sign_filter.hpp"
#include "spatial/balls.hpp"

namespace molpeel {

constexpr int none = -1;

// The point where a contour turns from the circle of `from` onto that of `onto`.
template <class Real>
Vector<Real> corner(const Cap<Real>& from, const Cap<Real>& onto) {
    using std::sqrt;
    const Vector<Real> line = cross(from.axis, onto.axis);
    const Vector<Real> moment = from.height * onto.axis - onto.height * from.axis;
    const Real half_chord = sqrt(std::max(Real(0), norm2(line) - norm2(moment)));
    return (cross(moment, line) + half_chord * line) / norm2(line);
}

// Positive if a, b and c, in a plane at right angles to the axis, run clockwise about it.
template <class Real>
Real clockwise(const Vector<Real>& axis, const Vector<Real>& a, const Vector<Real>& b,
               const Vector<Real>& c) {
    return dot(axis, cross(c - a, b - a));
}

template <class Real>
class Contour {
  public:
    // Seen from outside, an arc runs clockwise around its cap, with the exposed side on its left.
    // `before` and `after` are the caps of the arcs that it joins; a whole circle has none.
    struct Arc {
        int cap, before, after;
        bool settled;  // No cap that is still to come reaches it.
        Vector<Real> start, end;
    };

    SignFilter<Real> signs;
    std::vector<Cap<Real>> caps;
    std::vector<int> labels;  // What the caller calls each cap.
    std::vector<Arc> arcs;

    void clear(double margin) {
        signs = SignFilter<Real>(margin);
        caps.clear();
        labels.clear();
        arcs.clear();
    }

    bool buried() const { return arcs.empty() && !caps.empty(); }

    void cover(const Cap<Real>& cap, int label) {
        const bool has_circle = signs.positive(1 - cap.height * cap.height);
        if (!has_circle && cap.height > Real(0)) return;
        caps.push_back(cap);
        labels.push_back(label);
        if (!has_circle) return arcs.clear();

        entries_.clear();
        exits_.clear();
        crosses_a_circle_ = false;
        for (std::size_t k = arcs.size(); k-- > 0;) {
            if (cut(k)) continue;
            arcs[k] = arcs.back();
            arcs.pop_back();
        }
        if (entries_.size() != exits_.size()) return signs.mark_in_doubt();
        for (const Crossing& entry : entries_) {
            const Crossing& exit = first_exit_after(entry);
            arcs.push_back({newest(), entry.cap, exit.cap, false, entry.point, exit.point});
        }
        if (entries_.empty() && !crosses_a_circle_) add_circle_if_exposed();
    }

  private:
    // Where the old contour goes into the newest cap, or comes out of it.
    struct Crossing {
        int cap;
        Vector<Real> point;
    };

    int newest() const { return int(caps.size()) - 1; }
    static Real depth(const Cap<Real>& cap, const Vector<Real>& point) {
        return dot(cap.axis, point) - cap.height;
    }

    // Takes the newest cap out of an arc. Returns whether anything is left.
    bool cut(std::size_t index) {
        Arc& arc = arcs[index];
        if (arc.settled) return true;
        const Cap<Real>&own = caps[arc.cap], &cap = caps.back();
        if (arc.before == none) {
            if (!circles_cross(own, cap)) return !signs.positive(depth(cap, own.height * own.axis));
            end_at_entry(arc);
            start_at_exit(arc);
            return true;
        }
        const bool start_covered = signs.positive(depth(cap, arc.start));
        if (start_covered != signs.positive(depth(cap, arc.end))) {
            start_covered ? start_at_exit(arc) : end_at_entry(arc);
            return true;
        }
        if (!circles_cross(own, cap) || !holds_both_crossings(arc)) return !start_covered;
        Arc rest = arc;
        end_at_entry(arc);
        start_at_exit(start_covered ? arc : rest);
        if (!start_covered) arcs.push_back(rest);
        return true;
    }

    bool circles_cross(const Cap<Real>& a, const Cap<Real>& b) {
        const Real cosine = dot(a.axis, b.axis) - a.height * b.height;
        const Real radii2 = (1 - a.height * a.height) * (1 - b.height * b.height);
        const bool crossing = signs.positive(radii2 - cosine * cosine);
        crosses_a_circle_ |= crossing;
        return crossing;
    }

    // The arc holds both crossings or neither, so the point midway between them tells which.
    bool holds_both_crossings(const Arc& arc) {
        const Cap<Real>&own = caps[arc.cap], &cap = caps.back();
        const Vector<Real> line = cross(own.axis, cap.axis);
        const Vector<Real> moment = own.height * cap.axis - cap.height * own.axis;
        const Vector<Real> midway = cross(moment, line) / norm2(line);
        return signs.positive(clockwise(own.axis, arc.start, midway, arc.end));
    }

    void end_at_entry(Arc& arc) {
        arc.end = corner(caps[arc.cap], caps.back());
        arc.after = newest();
        entries_.push_back({arc.cap, arc.end});
    }

    void start_at_exit(Arc& arc) {
        arc.start = corner(caps.back(), caps[arc.cap]);
        arc.before = newest();
        exits_.push_back({arc.cap, arc.start});
    }

    const Crossing& first_exit_after(const Crossing& entry) {
        const Crossing* first = &exits_[0];
        for (std::size_t k = 1; k < exits_.size(); ++k) {
            const Real order =
                clockwise(caps.back().axis, entry.point, exits_[k].point, first->point);
            if (signs.positive(order)) first = &exits_[k];
        }
        return *first;
    }

    // A circle that meets no arc is exposed all round or nowhere, so one point of it decides.
    void add_circle_if_exposed() {
        using std::sqrt;
        const auto& [axis, height] = caps.back();
        const Vector<Real> point = height * axis + sqrt(1 - height * height) * perpendicular(axis);
        Real deepest = -1;
        for (int k = 0; k < newest(); ++k) deepest = std::max(deepest, depth(caps[k], point));
        if (!signs.positive(deepest)) arcs.push_back({newest(), none, none, false, point, point});
    }

    std::vector<Crossing> entries_, exits_;
    bool crosses_a_circle_ = false;
};

}  // namespace molpeel
