// Shear pushes area from the lobes of a molecule towards its waists. Locally that is a fair
// trade, but over a whole octant it adds up. So broad regions that came out too small ask for more.
#pragma once

#include <algorithm>
#include <array>
#include <numbers>

#include "maps/energy.hpp"

namespace molpeel::maps {

class Balance {
  public:
    Balance() {
        for (int k = 0; k < kRegions; ++k) {
            const double z = 1 - (2 * k + 1.0) / kRegions, across = std::sqrt(1 - z * z);
            const double turn = k * std::numbers::pi * (3 - std::sqrt(5.0));
            centres_.set(k, {across * std::cos(turn), across * std::sin(turn), z});
        }
    }

    // Counts a piece of the surface: the area that it has on the sphere, and its true share.
    void observe(const Vec3& point, double area, double share) {
        const Numbers<kRegions> weights = weights_at(point);
        for (int k = 0; k < kRegions; ++k) {
            areas_[k] += weights[k] * area;
            shares_[k] += weights[k] * share;
        }
    }

    // Learns from what was observed, and forgets it.
    void update() {
        for (int k = 0; k < kRegions; ++k) {
            if (!(areas_[k] > 0)) continue;
            const double shortfall = std::log(shares_[k] / areas_[k]);
            boosts_[k] = std::clamp(boosts_[k] + 0.6 * shortfall, -0.7, 0.7);
        }
        areas_ = shares_ = {};
    }

    // By how much a triangle at this point should overstate its share.
    double factor(const Vec3& point) const {
        const Numbers<kRegions> weights = weights_at(point);
        double sum = 0, total = 0;
        for (int k = 0; k < kRegions; ++k) {
            sum += weights[k] * boosts_[k];
            total += weights[k];
        }
        return std::exp(sum / total);
    }

  private:
    static constexpr int kRegions = 48;

    Numbers<kRegions> weights_at(Vec3 point) const {
        Numbers<kRegions> weights;
        for (int k = 0; k < kRegions; ++k) {
            const double nearness = dot(point, centres_[k]) - 0.75;
            weights[k] = nearness > 0 ? nearness * nearness : 0;
        }
        return weights;
    }

    Vectors<kRegions> centres_;
    Numbers<kRegions> areas_{}, shares_{}, boosts_{};
};

}  // namespace molpeel::maps
