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

  private:
    // sphere_boundary.cpp: triangles between the given points alone.
    void fill_boundary(double blur);
    void gather_cycle(int cycle, double blur, std::vector<int>& ring);
    void join_holes(double blur);
    void wrap(int low, int high, int twin);
    int apex(int low, int high) const;
    int facing_copy(int place, int low, int high, int target) const;
    void fan(const Vec3& middle);
    void link_loose_edges();
    void split_shared_chords();

    // sphere.cpp: further points.
    void start_with_octahedron();
    void refine(double gap);
    bool clear_of_caps(const Vec3& point) const;
    void insert(const Vec3& at, int triangle);

    int add_new_point(const Vec3& at);
    int add_triangle(const Triangle& corners);
    void link(int edge, int twin);
    const Vec3& at(int point) const { return points_[point].at; }
    // Positive if d lies beyond the plane of the anticlockwise triangle a, b, c.
    double beyond(int a, int b, int c, int d) const {
        return dot(cross(at(b) - at(a), at(c) - at(a)), at(d) - at(a));
    }
    bool share_circle(int a, int b) const {
        const auto &ours = points_[a].circles, &theirs = points_[b].circles;
        return ours[0] == theirs[0] || ours[0] == theirs[1] || ours[1] == theirs[0] ||
               ours[1] == theirs[1];
    }

    std::vector<Point> points_;
    std::vector<Cap<double>> caps_;
    std::vector<int> cycle_starts_;
    std::array<int, 2> circles_{};
    std::vector<int> ring_;  // The polygon that is being filled.
    std::vector<Triangle> triangles_, ears_;
    std::vector<int> twins_;  // Edge k of triangle t is 3t + k, and leaves corner k.
    std::vector<int> unchecked_, to_flip_, joined_to_;
    bool has_doubtful_chord_ = false;
};

inline void SphereMesher::add_arc(const Cap<double>& cap, int label, int before) {
    caps_.push_back(cap);
    circles_ = {label, before == none ? label : before};
}

inline void SphereMesher::add_point(int vertex, const Vec3& at) {
    points_.push_back({at, vertex, circles_});
    circles_[1] = circles_[0];
}

inline int SphereMesher::add_triangle(const Triangle& corners) {
    triangles_.push_back(corners);
    for (int k = 0; k < 3; ++k) twins_.push_back(none);
    return int(triangles_.size()) - 1;
}

inline void SphereMesher::link(int edge, int twin) {
    twins_[edge] = twin;
    if (twin != none) twins_[twin] = edge;
}

}  // namespace molpeel
