// Evenly spread points on one face, `density` to the square ångström.
#pragma once

#include "sampling/faces.hpp"

namespace molpeel::sampling {

// A number from 0 to 1 that stands in for chance, so that faces with room for less than one dot
// get their share. It depends on the face alone, so a partial surface has the whole one's dots.
inline double dither(std::span<const std::int32_t> atoms) {
    std::uint64_t sum = 0;
    for (const std::int32_t atom : atoms) {
        const std::uint64_t mixed = std::uint64_t(atom + 1) * 0x9e3779b97f4a7c15;
        sum += (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9;
    }
    return double(sum >> 11) * 0x1p-53;
}

// A Fibonacci spiral from the middle of the face, as far as the face can reach.
inline void spread_dots(const SphericalFace& face, double density,
                        std::vector<SurfacePoint>& dots) {
    const auto [centre, radius] = face.sphere;
    Vec3 pole{0, 0, 0};
    for (const Border& border : face.borders) {
        const CircularArc* arc = border.arc;
        pole +=
            (arc->radius * arc->half_sweep) * (arc->centre + arc->radius * arc->middle - centre);
    }
    pole = norm2(pole) > 0 ? unit(pole) : Vec3{0, 0, 1};
    // A cap of a sphere has the area of a flat disc whose radius is the cap's chord.
    double area = 4 * half_turn * radius * radius;
    if (!face.contains(-pole)) {
        double chord2 = infinity;
        for (const Border& border : face.borders) {
            chord2 = std::min(chord2, border.arc->reach(face.at(-pole)).distance2);
        }
        area -= half_turn * chord2;
    }
    const double golden_angle = half_turn * (3 - std::sqrt(5.0));
    const double cosine = std::cos(golden_angle), sine = std::sin(golden_angle);
    const double drop = 1 / (full_turn * radius * radius * density);
    Vec3 out = perpendicular(pole);
    for (double k = dither(face.atoms); k < area * density; ++k) {
        const double height = 1 - k * drop;
        const Vec3 direction = height * pole + std::sqrt(std::max(1 - height * height, 0.0)) * out;
        if (face.contains(direction)) dots.push_back(face.point(unit(direction)));
        out = cosine * out + sine * cross(pole, out);
    }
}

// Rows round the axis. What one row cannot use of its share of dots passes to the next.
inline void spread_dots(const SaddleFace& face, double density, std::vector<SurfacePoint>& dots) {
    const double sweep = 2 * face.path.half_sweep;
    double due = dither(face.atoms);
    face.for_each_band([&](double low, double high) {
        const double rows =
            std::max(std::round(face.probe * (high - low) * std::sqrt(density)), 1.0);
        const double width = (high - low) / rows;
        for (int row = 0; row < rows; ++row) {
            const double tilt = low + (row + 0.5) * width;
            const double strip =
                face.path.radius * width - 2 * face.probe * std::cos(tilt) * std::sin(width / 2);
            due += density * face.probe * sweep * strip;
            const int count = int(due);
            due -= count;
            const double stagger = row % 2 ? 0.35 : 0.65;
            for (int k = 0; k < count; ++k) {
                dots.push_back(face.point(sweep * ((k + stagger) / count - 0.5), tilt));
            }
        }
    });
}

}  // namespace molpeel::sampling
