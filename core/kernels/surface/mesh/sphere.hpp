// Meshes one patch of a sphere, between points that are already fixed on its arcs.
//
// The Delaunay triangles of points on a sphere are the faces of their convex hull. A cap holds
// none of the patch's points, so each step along its arc is a hull edge, with no need to force it.
#pragma once

#include <span>
#include <vector>

#include "spatial/balls.hpp"
#include "surface/contour.hpp"
#include "surface/mesh/mesh.hpp"

namespace molpeel {

class SphereMesher {
  public:
    struct Point {
        Vec3 at;                     // On the unit sphere.
        int vertex;                  // In the mesh; none for a new point.
        std::array<int, 2> circles;  // The labels of those that it lies on.
        int joined_to;               // The last new point that got an edge to it.
    };

    // Describe the patch: every cycle's arcs in order, and each arc's points but its last.
    void clear();
    void add_arc(const Cap<double>& cap, int label, int before);
    void add_point(int vertex, const Vec3& at);
    void close_cycle();

    // Leaves no empty circle with an angular radius over `gap`. Steps on the boundary that are
    // shorter than `blur` have no reliable direction.
    void triangulate(double gap, double blur);

    // New points come after the given ones. Triangles run anticlockwise as seen from outside.
    int given_points() const { return cycle_starts_.back(); }
    std::span<const Point> points() const { return points_; }
    std::span<const Triangle> triangles() const { return triangles_; }
    void set_vertex(int point, int vertex) { points_[point].vertex = vertex; }

  private:
    // Edge k of a triangle leaves its corner k. Four numbers to a triangle spare a division.
    static int edge_of(int triangle, int k) { return 4 * triangle + k; }
    static int triangle_of(int edge) { return edge >> 2; }
    static int corner_of(int edge) { return edge & 3; }
    static int after(int corner) { return 1 << corner & 3; }

    // A part of the ring that is still to be filled. Its closing edge lies across from `twin`.
    struct Polygon {
        int low, high, twin;
    };

    // sphere_boundary.cpp: triangles between the given points alone.
    void fill_boundary(double blur);
    void gather_cycle(int cycle, double blur, std::vector<int>& ring);
    void join_holes(double blur);
    void wrap();
    int apex(int low, int high) const;
    int facing_copy(int place, int low, int high, int target) const;
    void fan(const Vec3& middle);
    void link_loose_edges();
    void split_shared_chords();

    // sphere.cpp: further points.
    void start_with_octahedron();
    void refine(double gap);
    bool clear_of_caps(const Vec3& point) const;
    void insert(Vec3 at, int triangle);

    int add_new_point(const Vec3& at);
    int add_triangle(const Triangle& corners);
    void link(int edge, int twin);
    int& twin_of(int edge) { return twins_[triangle_of(edge)][corner_of(edge)]; }
    const Vec3& at(int point) const { return points_[point].at; }
    // Positive if d lies beyond the plane of the anticlockwise triangle a, b, c.
    double beyond(int a, int b, int c, const Vec3& d) const {
        return dot(cross(at(b) - at(a), at(c) - at(a)), d - at(a));
    }
    bool share_circle(int a, int b) const {
        const auto [a0, a1] = points_[a].circles;
        const auto [b0, b1] = points_[b].circles;
        return (a0 == b0) | (a0 == b1) | (a1 == b0) | (a1 == b1);
    }

    std::vector<Point> points_;
    std::vector<Cap<double>> caps_;
    std::vector<int> cycle_starts_;
    std::array<int, 2> circles_{};
    std::vector<int> ring_;  // The polygon that is being filled.
    std::vector<Triangle> triangles_, ears_;
    std::vector<std::array<int, 4>> twins_;  // Of each triangle's edges, and one to spare.
    std::vector<Polygon> polygons_;
    Buffer<int> unchecked_, to_flip_;
    bool has_doubtful_chord_ = false;
};

inline void SphereMesher::add_arc(const Cap<double>& cap, int label, int before) {
    caps_.push_back(cap);
    circles_ = {label, before == none ? label : before};
}

inline void SphereMesher::add_point(int vertex, const Vec3& at) {
    points_.push_back({at, vertex, circles_, none});
    circles_[1] = circles_[0];
}

inline int SphereMesher::add_triangle(const Triangle& corners) {
    triangles_.push_back(corners);
    twins_.push_back({none, none, none, none});
    return int(twins_.size()) - 1;
}

inline void SphereMesher::link(int edge, int twin) {
    twin_of(edge) = twin;
    twin_of(twin == none ? edge_of(0, 3) : twin) = edge;  // A branch would be a toss-up.
}

}  // namespace molpeel
