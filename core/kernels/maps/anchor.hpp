// A lobe or chamber behind a narrow neck can turn on the sphere at almost no cost in shear, so
// chance would decide how it lies. A pull towards each vertex's direction in space decides it.
#pragma once

#include <array>
#include <numbers>
#include <span>
#include <vector>

#include "maps/level.hpp"

namespace molpeel::maps {

class Anchor {
  public:
    // For each vertex, the force towards its direction from the centre of the surface.
    std::vector<Vec3> pulls(const Level& level, std::span<const Vec3> points) {
        std::vector<double> shares(points.size());
        const double to_share = 1 / (3 * level.total_mass());
        for (std::size_t t = 0; t < level.triangles.size(); ++t) {
            for (const int vertex : level.triangles[t])
                shares[vertex] += to_share * level.masses[t];
        }
        Vec3 centre{};
        for (int vertex = 0; vertex < level.size(); ++vertex) {
            centre += shares[vertex] * level.positions[vertex];
        }
        std::vector<Vec3> pulls(points.size());
        for (int vertex = 0; vertex < int(points.size()); ++vertex) {
            const Vec3 offset = level.positions[vertex] - centre;
            if (norm2(offset) > 0) pulls[vertex] = shares[vertex] * unit(offset);
        }
        turn_to_fit(pulls, points);
        for (Vec3& pull : pulls) {
            pull = kStrength * (pull.x * axes_[0] + pull.y * axes_[1] + pull.z * axes_[2]);
        }
        return pulls;
    }

  private:
    // In units of the energy of an undistorted sphere. More steadies the map but costs true areas.
    static constexpr double kStrength = 6 * (16 * 4 * std::numbers::pi);

    // Lets the axes yield to the torque, so that the pulls do not turn the map as a whole.
    void turn_to_fit(std::span<const Vec3> pulls, std::span<const Vec3> points) {
        std::array<Vec3, 3> moments{};
        for (std::size_t k = 0; k < points.size(); ++k) {
            moments[0] += pulls[k].x * points[k];
            moments[1] += pulls[k].y * points[k];
            moments[2] += pulls[k].z * points[k];
        }
        auto& [x, y, z] = axes_;
        for (int step = 0; step < 500; ++step) {
            const Vec3 torque = cross(x, moments[0]) + cross(y, moments[1]) + cross(z, moments[2]);
            x = unit(x + cross(torque, x));
            z = unit(cross(x, y + cross(torque, y)));
            y = cross(z, x);
        }
    }

    std::array<Vec3, 3> axes_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};  // of space, on the sphere
};

}  // namespace molpeel::maps
