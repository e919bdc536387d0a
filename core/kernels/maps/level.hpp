// A genus-0 mesh at one level of detail.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "mesh/topology.hpp"
#include "numeric/vector.hpp"

namespace molpeel::maps {

class Level {
  public:
    Level(Buffer<Vec3> its_positions, Buffer<Triangle> its_triangles, Buffer<double> its_masses)
        : positions(std::move(its_positions)),
          triangles(std::move(its_triangles)),
          masses(std::move(its_masses)),
          starts_(positions.size() + 1, 0),
          fans_(3 * triangles.size()) {
        for (const Triangle& corners : triangles) {
            for (const int vertex : corners) ++starts_[vertex];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (int triangle = 0; triangle < int(triangles.size()); ++triangle) {
            for (const int vertex : triangles[triangle]) fans_[--starts_[vertex]] = triangle;
        }
    }

    int size() const { return int(positions.size()); }
    double total_mass() const { return std::accumulate(masses.begin(), masses.end(), 0.0); }

    // The triangles around a vertex, in no order.
    std::span<const int> fan(int vertex) const {
        return {fans_.data() + starts_[vertex], fans_.data() + starts_[vertex + 1]};
    }

    // The corners that follow `vertex` in a triangle, anticlockwise.
    std::array<int, 2> others(int triangle, int vertex) const {
        return molpeel::others(triangles[triangle], vertex);
    }
    int neighbour(int triangle, int vertex) const { return others(triangle, vertex)[0]; }

    Buffer<Vec3> positions;
    Buffer<Triangle> triangles;
    Buffer<double> masses;  // The area of the full surface that each triangle stands for.

    // The next coarser level lacks the children, each of which is merged into a neighbour, its
    // parent. They are ascending, and no two of them are neighbours.
    std::vector<int> children;
    std::vector<int> coarser;  // The number there of each vertex, or of its parent.

    // The map is relaxed on such levels. Each has half as many vertices again as the one before.
    bool ends_stage = false;

  private:
    std::vector<int> starts_;
    Buffer<int> fans_;
};

}  // namespace molpeel::maps
