// Depths and crossings near the surface, for many points that lie close together.
#pragma once

#include "solvent/lanes.hpp"
#include "solvent/solvent.hpp"

namespace molpeel {

// The atoms and paths that matter inside one ball. A depth there always has the right sign, and is
// exact if it is no more than the point's distance from the ball's rim.
class LocalSolvent {
  public:
    explicit LocalSolvent(const Solvent& solvent) : solvent_(&solvent) {}

    void gather(const Ball& ball);
    void narrow(const LocalSolvent& wider, const Ball& ball);
    bool holds(const Ball& ball) const {
        return norm(ball.centre - ball_.centre) + ball.radius <= ball_.radius;
    }

    // If only the sign matters, a point inside an atom gets just its depth in that atom.
    enum class Need { value, sign };
    Depth depth_at(const Vec3& point, Need need = Need::value) const;

    // Where the surface cuts the segment. The search starts on the face of `last`, which it then
    // sets, since the next segment often cuts the same one; or else at the share `guess` from
    // `outer`.
    SurfacePoint crossing(const Vec3& inner, const Vec3& outer, double guess, Depth& last) const;

    // The point that a depth is measured from.
    SurfacePoint foot(const Vec3& point, const Depth& depth) const;

  private:
    bool within_face(const Depth& depth, const Vec3& point) const;
    double exit_from(const Depth& depth, const Vec3& start, const Vec3& step, double t) const;

    const Solvent* solvent_;
    Ball ball_{{0, 0, 0}, -1};
    Shortlist<BallLanes> atoms_;
    Shortlist<ArcLanes> paths_;
};

// A LocalSolvent that follows a run of nearby questions.
class SolventCursor {
  public:
    explicit SolventCursor(const Solvent& solvent) : wide_(solvent), close_(solvent) {}

    const LocalSolvent& around(const Ball& ball) {
        if (close_.holds(ball)) return close_;
        const Ball close{ball.centre, ball.radius + 1};
        if (!wide_.holds(close)) wide_.gather({ball.centre, close.radius + 3});
        close_.narrow(wide_, close);
        return close_;
    }

  private:
    LocalSolvent wide_, close_;
};

}  // namespace molpeel
