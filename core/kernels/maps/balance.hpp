// Shear pushes area from the lobes of a molecule towards its waists. Locally that is a fair
// trade, but over a whole octant it adds up. So broad regions that came out too small ask for more.
#pragma once

#include <algorithm>
#include <array>
#include <numbers>

#include "numeric/vector.hpp"

namespace molpeel::maps {

class Balance {
  public:
    Balance() {
        for (int k = 0; k < kRegions; ++k) {
            const double z = 1 - (2 * k + 1.0) / kRegions, across = std::sqrt(1 - z * z);
            const double turn = k * std::numbers::pi * (3 - std::sqrt(5.0));
            regions_[k].centre = {across * std::cos(turn), across * std::sin(turn), z};
        }
    }

    // Counts a piece of the surface: the area that it has on the sphere, and its true share.
    void observe(const Vec3& point, double area, double share) {
        for (Region& region : regions_) {
            const double weight = region.weight(point);
            region.area += weight * area;
            region.share += weight * share;
        }
    }

    // Learns from what was observed, and forgets it.
    void update() {
        for (Region& region : regions_) {
            if (region.area > 0) {
                const double shortfall = std::log(region.share / region.area);
                region.boost = std::clamp(region.boost + 0.6 * shortfall, -0.7, 0.7);
            }
            region.area = region.share = 0;
        }
    }

    // By how much a triangle at this point should overstate its share.
    double factor(const Vec3& point) const {
        double sum = 0, weights = 0;
        for (const Region& region : regions_) {
            sum += region.weight(point) * region.boost;
            weights += region.weight(point);
        }
        return std::exp(sum / weights);
    }

  private:
    static constexpr int kRegions = 48;

    struct Region {
        Vec3 centre{};
        double area = 0, share = 0, boost = 0;

        double weight(const Vec3& point) const {
            const double nearness = std::max(dot(point, centre) - 0.75, 0.0);
            return nearness * nearness;
        }
    };
    std::array<Region, kRegions> regions_;
};

}  // namespace molpeel::maps
