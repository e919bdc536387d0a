// Shear pushes area from the lobes of a molecule towards its waists. Locally that is a fair
// trade, but over a whole octant it adds up. So broad regions that came out too small ask for more.
#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <span>

#include "numeric/lanes.hpp"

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

    // Learns from pieces of the surface: where each lies, its area there, and its true share.
    void learn(std::span<const Vec3> points, std::span<const double> areas,
               std::span<const double> shares) {
        Numbers<kRegions> region_areas{}, region_shares{};
        vectorised([&] {
            for (std::size_t piece = 0; piece < points.size(); ++piece) {
                const Numbers<kRegions> weights = weights_at(points[piece]);
                const double area = areas[piece], share = shares[piece];
                for (int k = 0; k < kRegions; ++k) {
                    region_areas[k] += weights[k] * area;
                    region_shares[k] += weights[k] * share;
                }
            }
        });
        for (int k = 0; k < kRegions; ++k) {
            if (!(region_areas[k] > 0)) continue;
            const double shortfall = std::log(region_shares[k] / region_areas[k]);
            boosts_[k] = std::clamp(boosts_[k] + 0.6 * shortfall, -0.7, 0.7);
        }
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

    MOLPEEL_INLINE Numbers<kRegions> weights_at(Vec3 point) const {
        Numbers<kRegions> weights;
        for (int k = 0; k < kRegions; ++k) {
            const double nearness = dot(point, centres_[k]) - 0.75;
            weights[k] = nearness > 0 ? nearness * nearness : 0;
        }
        return weights;
    }

    Vectors<kRegions> centres_;
    Numbers<kRegions> boosts_{};
};

}  // namespace molpeel::maps
