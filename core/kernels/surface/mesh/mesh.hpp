// A mesh under construction, as columns that threads fill side by side.
#pragma once

#include <array>
#include <cstdint>

#include "mesh/face_kind.hpp"
#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"

namespace molpeel {

struct Vertex {
    Vec3 position, normal;
    int atom;  // The caller's row.
    bool crease;
    int body;
};

// A bool that a vector does not pack. A store through a plain byte could alias anything.
struct Flag {
    bool set;
};

struct Mesh {
    Buffer<Vec3> positions, normals;
    Buffer<int> atoms, bodies;
    Buffer<Flag> creases;
    Buffer<Triangle> triangles;
    Buffer<FaceKind> kinds;
    bool has_bodies = false;
    double area = 0;

    int vertex_count() const { return int(positions.size()); }

    void resize(std::size_t vertex_count, std::size_t triangle_count) {
        positions.resize(vertex_count);
        normals.resize(vertex_count);
        atoms.resize(vertex_count);
        creases.resize(vertex_count);
        bodies.resize(has_bodies ? vertex_count : 0);
        triangles.resize(triangle_count);
        kinds.resize(triangle_count);
    }
    Vertex vertex(int k) const {
        return {positions[k], normals[k], atoms[k], creases[k].set, has_bodies ? bodies[k] : 0};
    }
    void set_vertex(int k, const Vertex& vertex) {
        positions[k] = vertex.position;
        normals[k] = vertex.normal;
        atoms[k] = vertex.atom;
        creases[k] = {vertex.crease};
        if (has_bodies) bodies[k] = vertex.body;
    }
    void set_triangle(int k, const Triangle& corners, FaceKind kind) {
        triangles[k] = corners;
        kinds[k] = kind;
    }
};

}  // namespace molpeel
