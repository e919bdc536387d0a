// Where the solvent is. A point is solvent when a free probe centre lies within the probe's radius
// of it. The nearest free centre is the point itself, its projection onto an exposed patch of an
// expanded atom, or the nearest point of a path on which the probe rolls between two atoms.
#pragma once

#include "mesh/face_kind.hpp"
#include "parallel/job.hpp"
#include "solvent/lanes.hpp"
#include "spatial/arc.hpp"
#include "spatial/ball_tree.hpp"

namespace molpeel {

struct Solvent {
    // `expanded` has a negative radius for an atom with no surface. `has_cavities` says that the
    // paths and exposed atoms are those of every free probe, not only of those outside.
    Solvent(Job& job, double probe_radius, std::vector<Ball> expanded_atoms,
            std::vector<std::uint8_t> exposed_atoms, std::vector<CircularArc> probe_paths,
            std::vector<Pair> atoms_of_paths, bool with_cavities);
    Solvent(const Solvent&) = delete;

    // True of every ball that the surface passes through, and of few others.
    bool surface_may_meet(const Ball& ball) const;

    // Whether a probe can touch an atom in line with a point at that distance from its centre.
    bool faces_solvent(std::int32_t atom, const Vec3& point, double distance) const;

    double probe;
    std::vector<Ball> expanded;
    std::vector<std::uint8_t> exposed;
    std::vector<CircularArc> paths;
    std::vector<Pair> path_atoms;
    bool has_cavities;
    Borders borders;
    BallTree atom_tree, path_tree;
};

// How deep a point lies under the surface; negative in the solvent. It is the distance to the
// nearest free centre, less the probe's radius. That centre is on `path` if there is one, else on
// `atom`. With neither, the depth is infinite.
struct Sounding {
    double depth = -infinity;
    std::int32_t atom = -1, path = -1;
};

struct SurfacePoint {
    Vec3 point, normal;
    std::int32_t atom;
    FaceKind kind;
};

// The atoms and paths that matter inside one ball. A depth there always has the right sign, and is
// exact if it is no more than the point's distance from the ball's rim.
class Vicinity {
  public:
    explicit Vicinity(const Solvent& solvent) : solvent_(&solvent) {}

    void gather(const Ball& ball);
    void narrow(const Vicinity& wider, const Ball& ball);
    bool holds(const Ball& ball) const {
        return norm(ball.centre - ball_.centre) + ball.radius <= ball_.radius;
    }

    // If only the sign matters, a point inside an atom gets just its depth in that atom.
    enum class Care { depth, sign };
    Sounding sound(const Vec3& point, Care care = Care::depth) const;

    // Where the surface cuts the segment. The search starts on the face of `last`, which it then
    // sets, since the next segment often cuts the same one; or else at the share `guess` from
    // `outer`.
    SurfacePoint crossing(const Vec3& inner, const Vec3& outer, double guess, Sounding& last) const;

    // The point that a sounding is measured from.
    SurfacePoint foot(const Vec3& point, const Sounding& sounding) const;

  private:
    bool within_face(const Sounding& sounding, const Vec3& point) const;
    double exit_from(const Sounding& sounding, const Vec3& start, const Vec3& step, double t) const;

    const Solvent* solvent_;
    Ball ball_{{0, 0, 0}, -1};
    Shortlist<BallLanes> atoms_;
    Shortlist<ArcLanes> paths_;
};

// A vicinity that follows a run of nearby questions.
class Cursor {
  public:
    explicit Cursor(const Solvent& solvent) : wide_(solvent), close_(solvent) {}

    const Vicinity& around(const Ball& ball) {
        if (close_.holds(ball)) return close_;
        const Ball close{ball.centre, ball.radius + 1};
        if (!wide_.holds(close)) wide_.gather({ball.centre, close.radius + 3});
        close_.narrow(wide_, close);
        return close_;
    }

  private:
    Vicinity wide_, close_;
};

}  // namespace molpeel
