// The contour of Totrov and Abagyan: the boundary of what some caps leave of the unit sphere.
// Atoms cap the expanded sphere of an atom; probes cap the sphere of a probe.
#pragma once

#include <vector>

#include "numeric/sign_filter.hpp"
#include "numeric/vectorised.hpp"
#include "parallel/buffer.hpp"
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
    // Where the contour turns from one cap onto another. On a whole circle both are none.
    struct Corner {
        int from, onto;
        Vector<Real> point;
    };
    // Seen from outside, an arc runs clockwise around its cap, with the exposed side on its left.
    struct Arc {
        int cap, start, end;  // The last two are corners.
    };

    SignFilter<Real> signs;
    std::vector<Cap<Real>> caps;
    std::vector<int> labels;  // What the caller calls each cap.
    Buffer<Corner> corners;   // Those that were covered later stay in the list.
    Buffer<Arc> arcs;
    std::size_t settled = 0;  // No cap that is still to come reaches this many of the first arcs.

    void clear(double margin) {
        signs = SignFilter<Real>(margin);
        caps.clear();
        labels.clear();
        corners.clear();
        arcs.clear();
        settled = 0;
    }

    bool buried() const { return arcs.empty() && !caps.empty(); }

    // The caps of the arcs that an arc joins.
    int before(const Arc& arc) const { return corners[arc.start].from; }
    int after(const Arc& arc) const { return corners[arc.end].onto; }

    MOLPEEL_INLINE void cover(const Cap<Real>& cap, int label) {
        const bool has_circle = signs.positive(1 - cap.height * cap.height);
        if (!has_circle && cap.height > Real(0)) return;
        caps.push_back(cap);
        labels.push_back(label);
        if (!has_circle) return arcs.clear();

        const int first = int(corners.size());
        const auto [entries, exits, circles] = cut_arcs();
        if (entries != exits) return signs.mark_in_doubt();
        const int end = first + 2 * entries;
        corners.resize(end);
        if (entries == 0 && circles == 0) return add_circle_if_exposed();
        for (int entry = first; entry < end; entry += 2) {
            Corner &in = corners[entry], &out = corners[entry + 1];
            in.point = corner(caps[in.from], cap);
            out.point = corner(cap, caps[out.onto]);
        }
        for (int entry = first; entry < end; entry += 2) {
            arcs.push_back({newest(), entry, first_exit_after(entry, first + 1)});
        }
    }

  private:
    // How often the old contour goes into the newest cap, and comes out of it, and how many of
    // its circles the new one crosses.
    struct Crossings {
        int entries = 0, exits = 0, circles = 0;
    };
    // What the newest cap does to one arc. Each is 0 or 1; bools would be packed into bytes.
    struct Meeting {
        int start_covered, end_covered;
        int circles_cross;  // Asked only if the two ends are alike.
        int crossed_twice;
    };

    int newest() const { return int(caps.size()) - 1; }
    static int chosen(int condition, int yes, int no) { return no + condition * (yes - no); }
    static Real depth(const Cap<Real>& cap, const Vector<Real>& point) {
        return dot(cap.axis, point) - cap.height;
    }

    // Takes the newest cap out of the arcs, and appends corners that have no points yet: entries
    // and exits by turns. The outcome for an arc is a toss-up, so this counts and never branches.
    MOLPEEL_INLINE Crossings cut_arcs() {
        Crossings found;
        const int first = int(corners.size()), cap = newest(), open = int(arcs.size() - settled);
        int count = int(arcs.size());
        corners.resize(first + 2 * open);
        arcs.resize(count + open);
        for (int k = count - 1; k >= int(settled); --k) {
            const Arc arc = arcs[k], last = arcs[count - 1];
            const auto [start_covered, end_covered, circles_cross, twice] = meet(arc);
            const int enters = twice | (end_covered > start_covered);
            const int leaves = twice | (start_covered > end_covered);
            const int splits = twice > start_covered, gone = (start_covered & end_covered) > twice;
            const int entry = first + 2 * found.entries, exit = first + 2 * found.exits + 1;
            corners[entry].from = corners[exit].onto = arc.cap;
            corners[entry].onto = corners[exit].from = cap;
            found.entries += enters;
            found.exits += leaves;
            found.circles += circles_cross;

            arcs[count] = {arc.cap, exit, arc.end};
            count += splits - gone;
            arcs[k] = {chosen(gone, last.cap, arc.cap),
                       chosen(gone, last.start, chosen(leaves - splits, exit, arc.start)),
                       chosen(gone, last.end, chosen(enters, entry, arc.end))};
        }
        arcs.resize(count);
        return found;
    }

    MOLPEEL_INLINE Meeting meet(const Arc& arc) {
        const Cap<Real>&own = caps[arc.cap], &cap = caps.back();
        const Real between_axes = dot(own.axis, cap.axis);
        const Real cosine = between_axes - own.height * cap.height;
        const Real crossing =
            (1 - own.height * own.height) * (1 - cap.height * cap.height) - cosine * cosine;
        if (before(arc) == none) {
            // What is left of a whole circle is what is left of an arc with covered ends.
            if (signs.positive(crossing)) return {true, true, true, true};
            const bool covered = signs.positive(depth(cap, own.height * own.axis));
            return {covered, covered, false, false};
        }
        const Vector<Real>&start = corners[arc.start].point, &end = corners[arc.end].point;
        const bool start_covered = signs.positive(depth(cap, start));
        const bool end_covered = signs.positive(depth(cap, end));
        const bool circles_cross = signs.positive_if(start_covered == end_covered, crossing);

        // The arc holds both crossings or neither, so the point midway between them tells which.
        // This is midway_on_arc() times the squared sine between the axes, and much cheaper.
        const Vector<Real> across = cross(own.axis, end - start);
        Real on_arc = (cap.height - between_axes * own.height) * dot(cap.axis, across) -
                      (1 - between_axes * between_axes) * dot(start, across);
        if (std::abs(double(on_arc)) <= 2 * signs.margin() && circles_cross) {
            on_arc = midway_on_arc(own, start, end);
            signs.positive(on_arc);
        }
        return {start_covered, end_covered, circles_cross, circles_cross & (on_arc > Real(0))};
    }

    Real midway_on_arc(const Cap<Real>& own, const Vector<Real>& start,
                       const Vector<Real>& end) const {
        const Cap<Real>& cap = caps.back();
        const Vector<Real> line = cross(own.axis, cap.axis);
        const Vector<Real> moment = own.height * cap.axis - cap.height * own.axis;
        return clockwise(own.axis, start, cross(moment, line) / norm2(line), end);
    }

    int first_exit_after(int entry, int first) {
        for (int exit = first + 2; exit < int(corners.size()); exit += 2) {
            const Real order = clockwise(caps.back().axis, corners[entry].point,
                                         corners[exit].point, corners[first].point);
            if (signs.positive(order)) first = exit;
        }
        return first;
    }

    // A circle that meets no arc is exposed all round or nowhere, so one point of it decides.
    void add_circle_if_exposed() {
        using std::sqrt;
        const auto& [axis, height] = caps.back();
        const Vector<Real> point = height * axis + sqrt(1 - height * height) * perpendicular(axis);
        Real deepest = -1;
        for (int k = 0; k < newest(); ++k) deepest = std::max(deepest, depth(caps[k], point));
        if (signs.positive(deepest)) return;
        arcs.push_back({newest(), int(corners.size()), int(corners.size())});
        corners.push_back({none, none, point});
    }
};

}  // namespace molpeel
