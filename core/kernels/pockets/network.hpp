// The vertices and edges of the power diagram of the atoms, each grown by a probe. A probe of that
// radius can go from one vertex to another exactly if edges that are wide enough join them
// (Edelsbrunner 1995). For other probes the widths are close, and exact if all radii are equal.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::pockets {

using Pair = std::array<std::int32_t, 2>;

struct Network {
    std::vector<Ball> nodes;                         // a vertex, and its gap to its nearest atom
    std::vector<std::array<std::int32_t, 4>> atoms;  // of each node; -1 for a point far outside
    std::vector<Pair> edges;
    std::vector<Ball> necks;  // the narrowest place on each edge
    // Where a large ball that leaves a node comes to rest on three atoms; and that node, with the
    // edge that it stops on, or -1 if the edge is left out.
    std::vector<Vec3> stops;
    std::vector<Pair> stop_places;
};

struct Radii {
    double probe;
    double least;  // Narrower nodes and edges are left out.
    double large;  // of the ball whose stops are wanted
};

// Atoms of radius 0 are left out.
Network build_network(std::span<const Vec3> xyz, std::span<const double> radii, Radii balls,
                      Job& job);

}  // namespace molpeel::pockets
