// Finds the edges of any triangles, open or closed. For edits to a closed mesh, see topology.hpp.
#pragma once

#include <span>
#include <vector>

#include "mesh/triangle.hpp"
#include "parallel/buffer.hpp"

namespace molpeel {

// Half-edge 3t + k runs from corner k of triangle t to its next corner.
class HalfEdges {
  public:
    HalfEdges(std::span<const Triangle> triangles, std::size_t vertices)
        : triangles_(triangles), latest_(vertices, -1), links_(3 * triangles.size()) {
        int edge = 0;
        for (const Triangle& corners : triangles) {
            for (int k = 0; k < 3; ++k, ++edge) {
                links_[edge] = {corners[(k + 1) % 3], latest_[corners[k]]};
                latest_[corners[k]] = edge;
            }
        }
    }

    static int next(int edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
    int start(int edge) const { return triangles_[edge / 3][edge % 3]; }

    // The last half-edge from one vertex to another for which test(edge) holds, or -1.
    template <class Test>
    int find(int from, int to, Test test) const {
        int edge = latest_[from];
        while (edge >= 0 && !(links_[edge].end == to && test(edge))) edge = links_[edge].earlier;
        return edge;
    }

  private:
    // The half-edges that leave a vertex form a list.
    struct Link {
        int end, earlier;
    };

    std::span<const Triangle> triangles_;
    std::vector<int> latest_;
    Buffer<Link> links_;
};

}  // namespace molpeel
