// Meshes patches of spheres, between points that are already fixed on their arcs.
//
// The Delaunay triangles of points on a sphere are the faces of their convex hull. A cap holds
// none of the patch's points, so each step along its arc is a hull edge, with no need to force it.
//
// A patch has about a dozen triangles, and each step on it waits for the last. So a block of
// patches goes through each stage together, and the processor works on several at once.
#pragma once

#include <span>
#include <vector>

#include "spatial/balls.hpp"
#include "surface/contour.hpp"
#include "surface/mesh/facets.hpp"
#include "surface/mesh/rim.hpp"

namespace molpeel {

// One thread's workspace.
class alignas(128) SpherePatches {
  public:
    struct Shape {
        int face;  // What the caller calls it.
        Vec3 centre;
        double gap;   // No empty circle is left with an angular radius over this.
        double blur;  // Steps on the boundary that are shorter have no reliable direction.
    };
    struct NewVertex {
        Vec3 direction;
        int face;
    };

    // Describe the patches: for each, every cycle's arcs in order.
    void clear();
    void add_patch(const Shape& shape);
    void add_arc(const Cap<double>& cap, int label, int before, const Rim& rim, bool closes_cycle);

    // `positions` are the mesh's so far, and new vertices are numbered on from their end.
    // The triangles come patch by patch, and run anticlockwise as seen from outside.
    Buffer<Triangle> triangulate(std::span<const Vec3> positions);
    std::span<const NewVertex> new_vertices() const { return new_vertices_; }

  private:
    class BoundaryFiller;
    class Refiner;

    struct Arc {
        Cap<double> cap;
        int label, before;
        Rim rim;
        bool closes_cycle;
    };
    struct Point {
        Vec3 at;               // On the unit sphere.
        double least_cosine2;  // Its patch's, which is here to be fetched with it.
    };
    struct NewPoint {
        int point;
        int facet;  // The first of two that were added with it, or none.
    };
    struct Patch : Shape {
        double least_cosine2;  // Of the radius of an empty circle.
        int first_arc, end_arc, first_cycle, cycles;
        int first_facet, end_facet;  // Those that were there before the refining.
        Buffer<NewPoint> new_points;
        Buffer<int> queue;  // The refiner's, which keeps its room from block to block.
        std::vector<Triangle> ears;
        bool has_doubtful_chord;
    };

    // The stages, in order.
    void list_rim_points();
    void place_rim_points(std::span<const Vec3> positions);
    void fill_boundaries();  // boundary.cpp
    void refine();           // interior.cpp
    Buffer<Triangle> collect_triangles();
    void split_shared_chords(Patch& patch, std::vector<Triangle>& triangles);
    void number_new_points(int first_vertex);

    std::span<Patch> patches() { return std::span(patches_).first(patch_count_); }
    std::span<Arc> arcs_of(const Patch& patch) {
        return {arcs_.data() + patch.first_arc, arcs_.data() + patch.end_arc};
    }
    const Vec3& at(int point) const { return points_[point].at; }
    bool share_circle(int a, int b) const {
        const auto [a0, a1] = circles_[a];
        const auto [b0, b1] = circles_[b];
        return (a0 == b0) | (a0 == b1) | (a1 == b0) | (a1 == b1);
    }
    int add_new_point(Patch& patch, Vec3 at, int facet = none);

    std::vector<Patch> patches_;  // Those past the count keep their room for the next block.
    std::size_t patch_count_ = 0;
    Buffer<Arc> arcs_;
    Buffer<Point> points_;                // Those of all the rims, and then the new ones.
    Buffer<int> vertices_;                // Their numbers in the mesh.
    Buffer<std::array<int, 2>> circles_;  // The labels of those that a rim's point lies on.
    Buffer<int> cycle_starts_;
    Facets facets_;
    Buffer<NewVertex> new_vertices_;
};

inline void SpherePatches::add_arc(const Cap<double>& cap, int label, int before, const Rim& rim,
                                   bool closes_cycle) {
    arcs_.emplace_back() = {cap, label, before == none ? label : before, rim, closes_cycle};
    patches_[patch_count_ - 1].end_arc = int(arcs_.size());
}

MOLPEEL_INLINE int SpherePatches::add_new_point(Patch& patch, Vec3 at, int facet) {
    const int point = int(points_.size());
    patch.new_points.push_back({point, facet});
    points_.emplace_back() = {at, patch.least_cosine2};
    return point;
}

}  // namespace molpeel
