// The molecule as a field to march over.
#pragma once

#include "lattice/octants.hpp"

namespace molpeel::lattice {

// A mesh on the surface, with what is known at each vertex.
struct SurfaceMesh {
    Buffer<Vec3> vertices, normals;
    Buffer<std::int32_t> atoms;
    Buffer<FaceKind> kinds;
    Buffer<Triangle> triangles;

    void resize(std::size_t count) {
        vertices.resize(count), normals.resize(count), atoms.resize(count), kinds.resize(count);
    }
    SurfacePoint get(std::size_t v) const { return {vertices[v], normals[v], atoms[v], kinds[v]}; }
    void set(std::size_t v, const SurfacePoint& p) {
        vertices[v] = p.point, normals[v] = p.normal, atoms[v] = p.atom, kinds[v] = p.kind;
    }
};

// The molecule lies within `cells` cells of the frame's origin, on the positive side, and clear of
// the ends. With `bisections` of 0 or more, vertices are placed as the paper does; else exactly.
SurfaceMesh march_solvent(Job& job, const Solvent& solvent, const Frame& frame, int cells,
                          int bisections);

// Replaces the kinds of the vertices by those of the triangles: the median of each one's corners.
void give_kinds_to_triangles(Job& job, SurfaceMesh& mesh);

// Sets mask[x][y][z] to whether that corner of the frame is solvent.
void fill_mask(Job& job, const Solvent& solvent, const Frame& frame, const Cell& shape, bool* mask);

}  // namespace molpeel::lattice
