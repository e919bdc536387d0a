// Concentric curved polygons on one face (Connolly 1983): the curves at a given distance, along
// the surface, from its borders.
#pragma once

#include "sampling/faces.hpp"

namespace molpeel::sampling {

struct Wires {
    std::vector<SurfacePoint> points;
    std::vector<Pair> segments;

    // Adds the curve point_at(0) to point_at(1), which bends through `angle`, in short straight
    // steps.
    template <class PointAt>
    void trace(double angle, PointAt point_at) {
        constexpr double step = full_turn / 28;
        const int steps = int(angle / step) + 1;
        for (int k = 0; k <= steps; ++k) {
            if (k)
                segments.push_back({std::int32_t(points.size() - 1), std::int32_t(points.size())});
            points.push_back(point_at(double(k) / steps));
        }
    }
};

// The directions within an angle of an axis.
struct Cap {
    Vec3 axis;
    double cosine, sine;
};

using Span = std::array<double, 2>;

// Takes the angles within `half` of `middle` out of spans that lie between -π and π.
inline void remove_angles(std::vector<Span>& spans, double middle, double half) {
    for (const double turn : {-full_turn, 0.0, full_turn}) {
        const double from = middle + turn - half, to = middle + turn + half;
        for (std::size_t k = spans.size(); k-- > 0;) {
            const auto [low, high] = spans[k];
            if (to <= low || from >= high) continue;
            spans.erase(spans.begin() + k);
            if (low < from) spans.push_back({low, from});
            if (to < high) spans.push_back({to, high});
        }
    }
}

// Each border cuts a cap off the sphere. Widening every cap leaves the smaller polygon.
inline void add_polygon(const SphericalFace& face, double inset, Wires& wires) {
    const auto [centre, radius] = face.sphere;
    const double widening = inset / radius;
    if (face.borders.empty() && widening < half_turn) {
        const double height = std::cos(widening), width = std::sin(widening);
        wires.trace(full_turn, [&](double t) {
            return face.point(
                {width * std::cos(full_turn * t), width * std::sin(full_turn * t), height});
        });
    }
    std::vector<Cap> caps;
    for (const Border& border : face.borders) {
        const double height = dot(border.arc->centre - centre, border.outward);
        const double angle = std::atan2(border.arc->radius, height) + widening;
        if (angle >= half_turn) return;
        caps.push_back({border.outward, std::cos(angle), std::sin(angle)});
    }
    for (std::size_t own = 0; own < caps.size(); ++own) {
        const CircularArc& arc = *face.borders[own].arc;
        const Cap& cap = caps[own];
        std::vector<Span> spans{{-arc.half_sweep, arc.half_sweep}};
        for (const Cap& other : caps) {
            // Arcs of one circle must not cut each other through rounding.
            const double limit = other.cosine + 1e-9 - cap.cosine * dot(cap.axis, other.axis);
            const double a = cap.sine * dot(arc.middle, other.axis);
            const double b = cap.sine * dot(arc.ahead, other.axis);
            const double swing = std::sqrt(a * a + b * b);
            if (limit <= -swing) spans.clear();
            if (spans.empty()) break;
            if (limit < swing) remove_angles(spans, std::atan2(b, a), std::acos(limit / swing));
        }
        for (const Span& span : spans) {
            const auto direction = [&](double t) {
                return cap.cosine * cap.axis +
                       cap.sine * arc.direction(std::lerp(span[0], span[1], t));
            };
            if (!face.contains(direction(0.5))) continue;
            wires.trace(span[1] - span[0], [&](double t) { return face.point(direction(t)); });
        }
    }
}

// A curved rectangle, or on a free torus two circles. It comes to a point where the face narrows.
inline void add_polygon(const SaddleFace& face, double inset, Wires& wires) {
    const CircularArc& path = face.path;
    const auto half_sweep = [&](double tilt) {
        return path.closed() ? half_turn
                             : std::max(path.half_sweep - inset / face.girth(tilt), 0.0);
    };
    const auto rectangle = [&](double low, double high) {
        if (low >= high) return;
        for (const double tilt : {low, high}) {
            const double half = half_sweep(tilt);
            if (half < 1e-9) continue;
            wires.trace(2 * half, [&](double t) { return face.point((2 * t - 1) * half, tilt); });
        }
        if (path.closed()) return;
        for (const double side : {-1.0, 1.0}) {
            wires.trace(high - low, [&](double t) {
                const double tilt = std::lerp(low, high, t);
                return face.point(side * half_sweep(tilt), tilt);
            });
        }
    };
    const double least_girth = path.closed() ? 0 : inset / path.half_sweep;
    const double waist = std::acos(std::clamp((path.radius - least_girth) / face.probe, -1.0, 1.0));
    face.for_each_band([&](double low, double high) {
        low += inset / face.probe;
        high -= inset / face.probe;
        if (waist == 0) return rectangle(low, high);
        rectangle(low, std::min(high, -waist));
        rectangle(std::max(low, waist), high);
    });
}

// The first polygon lies half a spacing in, so that neighbouring faces' are one spacing apart.
// A face too narrow for that gets one nearer to its border.
template <class Face>
void draw_wires(const Face& face, double spacing, Wires& wires) {
    const auto drew = [&](double inset) {
        const std::size_t before = wires.points.size();
        add_polygon(face, inset, wires);
        return wires.points.size() > before;
    };
    int count = 0;
    while (drew((count + 0.5) * spacing)) ++count;
    constexpr double least_inset = 0.01;
    for (double inset = spacing / 4; !count && inset > least_inset; inset /= 2) count = drew(inset);
}

}  // namespace molpeel::sampling
