#pragma once

#include "mesh/triangle.hpp"
#include "parallel/buffer.hpp"
#include "solvent/solvent.hpp"

namespace molpeel {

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
    int add(const SurfacePoint& p) {
        resize(vertices.size() + 1);
        set(vertices.size() - 1, p);
        return int(vertices.size()) - 1;
    }
    // Leaves only these vertices, whose numbers ascend.
    void keep(const std::vector<int>& numbers) {
        for (std::size_t v = 0; v < numbers.size(); ++v) set(v, get(numbers[v]));
        resize(numbers.size());
    }
};

}  // namespace molpeel
