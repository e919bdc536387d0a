// The faces and arcs of an excluded surface. molpeel.surfaces.faces describes each field.
#pragma once

#include <array>
#include <cstdint>

#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"

namespace molpeel {

// Atoms are the caller's rows. Faces are numbered through convex, saddles and concave in turn.
struct Faces {
    struct Convex {
        std::int32_t atom;
        Vec3 centre;
        double radius, area;
    };
    struct Saddle {
        std::array<std::int32_t, 2> atoms;
        Vec3 centre, axis;
        double radius;
        Vec3 start;
        double sweep;
        bool cusps;
        double area;
    };
    struct Concave {
        std::array<std::int32_t, 3> atoms;
        Vec3 centre;
        double area;
    };
    struct Arc {
        std::array<std::int32_t, 2> faces;
        Vec3 centre, axis;
        double radius;
        Vec3 start;
        double sweep;
        bool crease;
    };

    double probe = 0;
    Buffer<Convex> convex;
    Buffer<Saddle> saddles;
    Buffer<Concave> concave;
    Buffer<Arc> arcs;

    std::size_t size() const { return convex.size() + saddles.size() + concave.size(); }
};

}  // namespace molpeel
