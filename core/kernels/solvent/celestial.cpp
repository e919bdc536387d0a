#include "solvent/celestial.hpp"

namespace molpeel {

// A point is only ever called accessible on the evidence of a direction that passes this test, so
// rounding in the criteria can do no more than leave a point to the next one.
bool CelestialSphere::open(const Vec3& direction) const {
    constexpr double rounding = 1e-13;
    return std::ranges::all_of(circles_, [&](const Circle& circle) {
        return dot(direction, circle.axis) <= circle.cosine + rounding;
    });
}

bool CelestialSphere::cross_each_other(const Circle& a, const Circle& b) {
    return &a != &b && dot(a.axis, b.axis) > a.cosine * b.cosine - a.sine * b.sine;
}

// Drops the circles that lie inside others (equation 4). False if two cover the sphere (equation
// 3).
bool CelestialSphere::keep_outermost_circles() {
    std::size_t kept = 0;
    for (const Circle& circle : circles_) {
        bool enclosed = false;
        for (std::size_t k = 0; k < kept && !enclosed; ++k) {
            const Circle& larger = circles_[k];
            if (larger.cosine + circle.cosine < 0 && !cross_each_other(larger, circle))
                return false;
            enclosed = dot(larger.axis, circle.axis) >=
                       larger.cosine * circle.cosine + larger.sine * circle.sine;
        }
        if (!enclosed) circles_[kept++] = circle;
    }
    circles_.resize(kept);
    return true;
}

bool CelestialSphere::open_where_they_cross(const Circle& a, const Circle& b) const {
    const Vec3 normal = cross(a.axis, b.axis);
    const double sine = norm(normal);
    if (sine == 0) return false;
    const double towards = (b.cosine - a.cosine * dot(a.axis, b.axis)) / sine;
    const Vec3 middle = a.cosine * a.axis + (towards / sine) * cross(normal, a.axis);
    const Vec3 aside =
        (std::sqrt(std::max(a.sine * a.sine - towards * towards, 0.0)) / sine) * normal;
    return open(unit(middle + aside)) || open(unit(middle - aside));
}

Verdict CelestialSphere::classify(const Vec3& point) {
    circles_.clear();
    bool in_shell = false;
    const bool in_atom = tree_.any({point, probe_}, [&](std::int32_t atom) {
        const auto [centre, radius] = expanded_[atom];
        const double distance = norm(centre - point);
        if (distance < radius - probe_) return true;
        if (distance >= radius + probe_ || probe_ == 0) return false;
        in_shell |= distance < radius;
        const double excess = (distance - radius) * (distance + radius) + probe_ * probe_;
        const double cosine = std::clamp(excess / (2 * distance * probe_), -1.0, 1.0);
        circles_.push_back({(centre - point) / distance, cosine, std::sqrt(1 - cosine * cosine)});
        return false;
    });
    if (in_atom) return Verdict::in_atom;
    if (!in_shell) return Verdict::beyond_shell;

    std::ranges::sort(circles_, {}, &Circle::cosine);
    for (const Circle& circle : circles_) {
        if (open(-circle.axis)) return Verdict::a;
    }
    if (!keep_outermost_circles()) return Verdict::b;
    for (const Circle& circle : circles_) {
        const auto crosses = [&](const Circle& other) { return cross_each_other(circle, other); };
        const auto crossings = std::ranges::count_if(circles_, crosses);
        const Vec3 on_rim = circle.cosine * circle.axis + circle.sine * perpendicular(circle.axis);
        if (crossings == 0 && open(on_rim)) return Verdict::c;
        if (crossings == 1 &&
            open_where_they_cross(circle, *std::ranges::find_if(circles_, crosses))) {
            return Verdict::c;
        }
    }
    for (std::size_t i = 0; i < circles_.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const Circle &a = circles_[j], &b = circles_[i];
            if (cross_each_other(a, b) && open_where_they_cross(a, b)) return Verdict::d_open;
        }
    }
    return Verdict::d_covered;
}

}  // namespace molpeel
