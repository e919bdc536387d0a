// The faces and arcs of a surface, as the tables of molpeel.surfaces.faces.
#pragma once

#include "surface/surface.hpp"

namespace molpeel {

// Each row is all doubles, so that a table is one array. Atoms are the caller's rows.
struct Description {
    struct Convex {
        double atom;
        Vec3 centre;
        double radius, area;
    };
    struct Saddle {
        double atoms[2];
        Vec3 centre, axis;
        double radius;
        Vec3 start;
        double sweep, cusps, area;
    };
    struct Concave {
        double atoms[3];
        Vec3 centre;
        double area;
    };
    struct Arc {
        double faces[2];
        Vec3 centre, axis;
        double radius;
        Vec3 start;
        double sweep, crease;
    };

    Buffer<Convex> convex;
    Buffer<Saddle> saddles;
    Buffer<Concave> concave;
    Buffer<Arc> arcs;
};

Description describe(const Surface& surface, Job& job);

}  // namespace molpeel
