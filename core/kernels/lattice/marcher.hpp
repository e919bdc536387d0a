// Marching tetrahedra on a body-centred cubic lattice (Chan and Purisima 1998), brick by brick.
// Positions are in cube edges: a cell has a point at its lowest corner and one at its centre.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/triangle.hpp"
#include "numeric/vector.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"

namespace molpeel::lattice {

using Cell = Vector<int>;

struct Site {
    Cell cell;
    int centred;

    Vec3 position() const { return cell.as<double>() + (0.5 * centred) * Vec3{1, 1, 1}; }
};

// A brick is a cube of cells, known by its lowest one.
constexpr int brick_side = 8;
constexpr int brick_cells = brick_side * brick_side * brick_side;

// Above zero in the solid.
struct Samples {
    std::array<float, 2 * brick_cells> values;

    float& operator[](const Site& local) {
        const Cell& c = local.cell;
        return values[2 * ((c.x * brick_side + c.y) * brick_side + c.z) + local.centred];
    }
};

// An edge from the solid to the outside. It belongs to `cell`, and lies within the ball through
// the corners of the 2 × 2 × 2 cells around that.
struct Crossing {
    Cell cell;
    Site inner, outer;
    float inner_value, outer_value;
};

// What the marcher finds the surface of. Each thread is told its number, for working space.
class Field {
  public:
    virtual ~Field() = default;
    virtual void sample(const Cell& brick, Samples& samples, int thread) = 0;
    // Returns where the vertices will be put.
    virtual const Vec3* make_room(std::size_t vertex_count) = 0;
    // Sets vertices from `first` on, each strictly inside its edge. They come pair by pair of
    // cells along each axis, so neighbours in the list are neighbours in space.
    virtual void place(const Cell& brick, std::span<const Crossing> crossings, std::size_t first,
                       int thread) = 0;
};

// `bricks` must hold every site within one edge of the surface. Each piece of the mesh stays in its
// own tetrahedron, so the mesh is a closed, oriented manifold that does not intersect itself.
Buffer<Triangle> march(Job& job, std::vector<Cell> bricks, Field& field);

}  // namespace molpeel::lattice
