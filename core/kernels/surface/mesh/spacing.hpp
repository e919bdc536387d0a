// How far apart the vertices of a mesh lie.
#pragma once

#include <algorithm>
#include <cmath>

namespace molpeel {

// The factors are fitted on proteins, to give the density asked for with the least loss of area.
// A saddle's profile is coarsest: its chords add area, where those on a sphere lose it.
class Spacing {
  public:
    explicit Spacing(double density) : per_length_(std::sqrt(density)) {}

    int steps_around(double radius, double sweep) const { return steps(radius / 1.1, sweep); }
    int steps_across_saddle(double probe, double angle) const { return steps(probe / 1.4, angle); }

    // The angular radius of the largest circle that may be left empty on a sphere.
    double gap(double radius, bool concave) const {
        return std::min((concave ? 0.73 : 0.8) / (per_length_ * radius), 0.7 * widest_step);
    }

    // Blocks of faces shrink as each face gets more vertices, so that they stay in the cache.
    std::size_t faces_per_block(std::size_t most) const {
        return std::size_t(double(most) / std::max(1.0, per_length_ * per_length_ / 10)) + 1;
    }

  private:
    // However low the density, a circle keeps its shape.
    static constexpr double widest_step = 1.1;

    int steps(double radius, double angle) const {
        return int(std::max(radius * angle * per_length_ + 0.5, angle * (1 / widest_step) + 1));
    }

    double per_length_;
};

}  // namespace molpeel
