// The accessibility test of Chan and Purisima (1998). A probe that touches a point has its centre
// on the point's celestial sphere, of which each nearby atom occludes a circle.
#pragma once

#include "spatial/ball_tree.hpp"

namespace molpeel {

// What settled a point; as molpeel.surfaces.accessibility.Verdict.
enum class Verdict : std::int8_t { in_atom, beyond_shell, a, b, c, d_open, d_covered };

class CelestialSphere {
  public:
    // The tree holds the atoms expanded by the probe.
    CelestialSphere(std::span<const Ball> expanded, const BallTree& tree, double probe)
        : expanded_(expanded), tree_(tree), probe_(probe) {}

    Verdict classify(const Vec3& point);

  private:
    struct Circle {
        Vec3 axis;
        double cosine, sine;
    };

    bool open(const Vec3& direction) const;
    bool keep_outermost_circles();
    bool open_where_they_cross(const Circle& a, const Circle& b) const;
    static bool cross_each_other(const Circle& a, const Circle& b);

    std::span<const Ball> expanded_;
    const BallTree& tree_;
    double probe_;
    std::vector<Circle> circles_;
};

}  // namespace molpeel
