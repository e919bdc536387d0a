// A closed mesh that takes local changes, and refuses any that would make it intersect itself.
#pragma once

#include <unordered_map>

#include "mesh/crossing.hpp"
#include "solvent/surface_mesh.hpp"

namespace molpeel::remeshing {

// A replacement that adds no more triangles than it removes, and in which one vertex may move.
struct Edit : Replacement {
    std::int32_t moved = -1;
    SurfacePoint destination{};

    void clear() { Replacement::clear(), moved = -1; }
};

class Editor {
  public:
    // No edge is, or will be, longer than `longest_edge`. Coordinates are measured from `origin`.
    Editor(Job& job, SurfaceMesh& mesh, const Vec3& origin, double longest_edge);

    const Topology& topology() const { return topology_; }

    bool plan_collapse(std::int32_t gone, std::int32_t kept, Edit& edit) const {
        edit.clear();
        return topology_.plan_collapse(gone, kept, edit);
    }
    bool plan_flip(std::int32_t a, std::int32_t b, Edit& edit) const {
        edit.clear();
        return topology_.plan_flip(a, b, edit);
    }
    void plan_move(std::int32_t vertex, const SurfacePoint& destination, Edit& edit) const;

    Corners corners(const Triangle& triangle, const Edit& edit) const;

    // Whether a triangle passes through any other.
    bool crosses(std::int32_t triangle);

    // Makes the edit, unless an edge would be too long or triangles would intersect.
    bool apply(const Edit& edit);

    // Drops the vertices and triangles that edits removed. No edit may follow.
    void finish() { mesh_.keep(topology_.compact()); }

  private:
    using Cell = Vector<int>;
    struct Entry {
        Bounds box;
        std::int32_t triangle;
    };

    static std::uint64_t key_of(const Cell& cell);
    bool intersects(const Edit& edit);
    Cell cell_of(const Vec3& point) const;
    std::vector<Entry>& bin_of(const Bounds& box);
    void enter(std::int32_t triangle);
    void withdraw(std::int32_t triangle);

    SurfaceMesh& mesh_;
    Topology topology_;
    Vec3 origin_;
    double longest_edge_;
    std::unordered_map<std::uint64_t, std::vector<Entry>> bins_;  // By each box's lowest corner.
    std::vector<Entry> near_;
    Edit alone_;
};

}  // namespace molpeel::remeshing
