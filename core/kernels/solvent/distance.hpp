// How far a point is from the surface, on either side and at any distance.
#pragma once

#include "solvent/solvent.hpp"

namespace molpeel {

// The nearest point of the surface. On a crease or a cusp, the normal points at the given point.
struct NearestPoint : SurfacePoint {
    double distance;  // Positive under the surface, negative in the solvent.
};

// Any number of threads may ask at once. It refers to the solvent, which must outlive it.
class SurfaceDistance {
  public:
    // `faces` are those that the solvent was made from.
    SurfaceDistance(const Solvent& solvent, const Faces& faces);

    // With no surface at all, the distance is minus infinity and the atom is -1.
    NearestPoint nearest(const Vec3& point) const;

  private:
    // A sharp edge of the solid between two probes, or a cusp, which is an arc of no radius.
    struct Crease {
        CircularArc arc;
        Vec3 probe;  // The centre of one that touches it.
        FaceKind kind;
    };

    void add_cusps(const Faces::Saddle& saddle);
    Depth depth_at(const Vec3& point) const;
    BallTree::Nearest nearest_path(const Vec3& point) const;
    NearestPoint on_crease(const Vec3& point) const;

    const Solvent& solvent_;
    std::vector<Crease> creases_;
    BallTree crease_tree_;
};

}  // namespace molpeel
