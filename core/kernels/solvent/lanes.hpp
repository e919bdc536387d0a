// Balls and arcs side by side, so that the distances from a point to several take one instruction.
#pragma once

#include "numeric/vectorised.hpp"
#include "spatial/arc.hpp"

namespace molpeel {

constexpr std::size_t lanes = 4;

struct VectorLanes {
    double x[lanes], y[lanes], z[lanes];

    void set(std::size_t k, const Vec3& v) { x[k] = v.x, y[k] = v.y, z[k] = v.z; }
    Vec3 operator[](std::size_t k) const { return {x[k], y[k], z[k]}; }
};

struct BallLanes {
    VectorLanes centre;
    double radius[lanes];

    void set(std::size_t k, const Ball& ball) {
        centre.set(k, ball.centre), radius[k] = ball.radius;
    }

    // The gap to the ball's surface, which is negative inside.
    double measure(std::size_t k, const Vec3& point) const {
        return norm(point - centre[k]) - radius[k];
    }
};

struct ArcLanes {
    VectorLanes centre, axis, middle, ahead;
    double radius[lanes], cos_half[lanes], sin_half[lanes];

    void set(std::size_t k, const CircularArc& arc) {
        centre.set(k, arc.centre), axis.set(k, arc.axis);
        middle.set(k, arc.middle), ahead.set(k, arc.ahead);
        radius[k] = arc.radius, cos_half[k] = arc.cos_half, sin_half[k] = arc.sin_half;
    }

    // The squared distance.
    double measure(std::size_t k, const Vec3& point) const {
        const ArcShape arc{centre[k], axis[k],     middle[k],  ahead[k],
                           radius[k], cos_half[k], sin_half[k]};
        return arc.reach(point).distance2;
    }
};

// Some of the solvent's atoms or paths, and their measures from the last point asked about.
template <class Lanes>
class Shortlist {
  public:
    std::vector<std::int32_t> numbers;

    // Call this after changing the numbers.
    template <class Item>
    void load(const std::vector<Item>& items) {
        packs_.resize((numbers.size() + lanes - 1) / lanes);
        measures_.resize(packs_.size() * lanes);
        for (std::size_t k = 0; k < measures_.size(); ++k) {
            packs_[k / lanes].set(k % lanes, items[numbers[std::min(k, numbers.size() - 1)]]);
        }
    }

    // Returns the least measure.
    double measure_from(const Vec3 point) const {
        return vectorised([this, point] {
            double least[lanes] = {infinity, infinity, infinity, infinity};
            double* out = measures_.data();
            for (const Lanes& pack : packs_) {
                double found[lanes];
                for (std::size_t k = 0; k < lanes; ++k) found[k] = pack.measure(k, point);
                for (std::size_t k = 0; k < lanes; ++k)
                    least[k] = found[k] < least[k] ? found[k] : least[k];
                out = std::copy_n(found, lanes, out);
            }
            return std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
        });
    }

    // The place of the first measure from `start` on that is within the limit, or else size().
    std::size_t next_within(double limit, std::size_t start = 0) const {
        while (start < size() && !(measures_[start] <= limit)) ++start;
        return start;
    }

    double measure(std::size_t place) const { return measures_[place]; }
    std::size_t size() const { return numbers.size(); }

    // Becomes those of a list, which may be itself, whose last measures were within the limit.
    void keep_within(const Shortlist& from, double limit) {
        numbers.resize(from.size());
        std::size_t kept = 0;
        for (std::size_t k = 0; k < from.size(); ++k) {
            numbers[kept] = from.numbers[k];
            kept += from.measures_[k] <= limit;
        }
        numbers.resize(kept);
    }

  private:
    std::vector<Lanes> packs_;
    mutable std::vector<double> measures_;
};

}  // namespace molpeel
