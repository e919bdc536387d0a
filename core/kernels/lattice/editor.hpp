// A closed mesh that takes local changes, and refuses any that would make it intersect itself.
#pragma once

#include <unordered_map>

#include "lattice/solvent_field.hpp"

namespace molpeel::lattice {

// Some triangles give way to others with the same rim, and one vertex may move.
struct Edit {
    std::vector<std::int32_t> removed;
    std::vector<Triangle> added;
    std::int32_t moved = -1;
    SurfacePoint destination{};

    void clear() { removed.clear(), added.clear(), moved = -1; }
};

class Editor {
  public:
    // No edge is, or will be, longer than `longest_edge`. Coordinates are measured from `origin`.
    Editor(Job& job, SurfaceMesh& mesh, const Vec3& origin, double longest_edge);

    bool alive(std::size_t triangle) const { return mesh_.triangles[triangle][0] >= 0; }
    const std::vector<std::int32_t>& fan(std::int32_t vertex) const { return fans_[vertex]; }

    // These fill in an edit that keeps the topology, or return false.
    bool plan_collapse(std::int32_t gone, std::int32_t kept, Edit& edit) const;
    bool plan_flip(std::int32_t a, std::int32_t b, Edit& edit) const;
    bool plan_move(std::int32_t vertex, const SurfacePoint& destination, Edit& edit) const;

    using Corners = std::array<Vec3, 3>;
    Corners corners(const Triangle& triangle, const Edit& edit) const;

    // Makes the edit, unless an edge would be too long or triangles would intersect.
    bool apply(const Edit& edit);

    // Drops the vertices and triangles that edits removed. No edit may follow.
    void finish();

  private:
    struct Entry {
        Bounds box;
        std::int32_t triangle;
    };

    bool joined(std::int32_t a, std::int32_t b) const;
    bool intersects(const Edit& edit);
    Cell cell_of(const Vec3& point) const;
    std::vector<Entry>& bin_of(const Bounds& box);
    void enter(std::int32_t triangle);
    void withdraw(std::int32_t triangle);

    SurfaceMesh& mesh_;
    Vec3 origin_;
    double longest_edge_;
    std::vector<std::vector<std::int32_t>> fans_;
    std::unordered_map<std::uint64_t, std::vector<Entry>> bins_;  // By each box's lowest corner.
    std::vector<Entry> near_;
};

}  // namespace molpeel::lattice
