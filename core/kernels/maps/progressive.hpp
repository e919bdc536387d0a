// A genus-0 mesh that collapses, edge by edge, to a tetrahedron and splits back again.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/topology.hpp"
#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::maps {

class ProgressiveMesh {
  public:
    // The vertex that a split brought back, and the one that it came out of.
    struct Split {
        int child, parent;
    };

    ProgressiveMesh(std::span<const Vec3> vertices, std::span<const Triangle> triangles);

    // `draft` is a rough map onto the unit sphere, or empty. An edge that is long there counts as
    // long, so a narrow neck keeps enough vertices to open into a circle.
    void collapse_to_tetrahedron(std::span<const Vec3> draft, Job& job);
    Split split();

    std::size_t live_vertices() const { return vertices_.size() - history_.size(); }
    const Vec3& position(int vertex) const { return vertices_[vertex]; }

    // The triangles around a vertex; none while it is collapsed.
    const Fan& fan(int vertex) const { return topology_.fan(vertex); }

    // The corners that follow `vertex` in a triangle, anticlockwise.
    std::array<int, 2> others(int triangle, int vertex) const {
        return molpeel::others(triangles_[triangle], vertex);
    }

    // The area of the full surface that a triangle stands for. The total never changes.
    double mass(int triangle) const { return masses_[triangle]; }
    double total_mass() const { return total_mass_; }

  private:
    // A triangle as it was before a collapse.
    struct Change {
        int triangle;
        Triangle corners;
        double mass;
    };
    struct Collapse {
        Split pair;
        std::size_t first_change;  // Those of the child's triangles start here.
    };
    // The far side of a triangle at the vertex whose collapse is being priced.
    struct RimEdge {
        int b, c;
        Vec3 edge, normal;
        double normal_length, squared_length;
    };

    double squared_length(int a, int b) const;
    double size_of(int vertex) const;
    double cost(int child, int parent) const;
    int best_parent(int child);
    void collapse(int child, int parent);

    std::span<const Vec3> vertices_, draft_;
    Buffer<Triangle> triangles_;
    Topology topology_;
    std::vector<double> masses_;
    double total_mass_ = 0;
    std::vector<Collapse> history_;
    Buffer<Change> changes_;
    std::vector<RimEdge> rim_;
    std::vector<double> prices_;
};

}  // namespace molpeel::maps
