// A field given as an array of shape (nx, ny, nz, 2): corners, then centres.
#pragma once

#include <limits>

#include "lattice/marcher.hpp"

namespace molpeel::lattice {

class ArrayField : public Field {
  public:
    ArrayField(const float* values, const Cell& shape) : values_(values), shape_(shape) {}

    // They reach one cell beyond the array, where nothing is solid, so that the mesh closes.
    std::vector<Cell> bricks() const {
        std::vector<Cell> origins;
        for (int x = -1; x <= shape_.x; x += brick_side) {
            for (int y = -1; y <= shape_.y; y += brick_side) {
                for (int z = -1; z <= shape_.z; z += brick_side) origins.push_back({x, y, z});
            }
        }
        return origins;
    }

    void sample(const Cell& brick, Samples& samples, int) override {
        for (int x = 0; x < brick_side; ++x) {
            for (int y = 0; y < brick_side; ++y) {
                for (int z = 0; z < 2 * brick_side; ++z) {
                    const Site local{{x, y, z / 2}, z % 2};
                    const std::int64_t place = index({brick + local.cell, local.centred});
                    samples[local] = place < 0 ? beyond : values_[place];
                }
            }
        }
    }

    const Vec3* make_room(std::size_t vertex_count) override {
        vertices.resize(vertex_count);
        ends.resize(vertex_count);
        return vertices.data();
    }

    void place(const Cell&, std::span<const Crossing> crossings, std::size_t v, int) override {
        for (const Crossing& edge : crossings) {
            double share = edge.inner_value / (double(edge.inner_value) - edge.outer_value);
            // The last corners lie half-way between these two centres, and the cap must be flat.
            if (edge.outer_value == beyond && edge.inner.centred && edge.outer.centred) share = 0.5;
            const Vec3 inner = edge.inner.position(), outer = edge.outer.position();
            vertices[v] = inner + std::clamp(share, clearance, 1 - clearance) * (outer - inner);
            ends[v++] = {index(edge.inner), index(edge.outer)};
        }
    }

    Buffer<Vec3> vertices;
    Buffer<std::array<std::int64_t, 2>> ends;  // Inner and outer; -1 beyond the array.

  private:
    static constexpr float beyond = -std::numeric_limits<float>::infinity();
    // Vertices keep off the sites, where several would coincide.
    static constexpr double clearance = 1e-4;

    std::int64_t index(const Site& site) const {
        const auto [x, y, z] = site.cell;
        if (std::min({x, y, z}) < 0 || x >= shape_.x || y >= shape_.y || z >= shape_.z) return -1;
        return 2 * ((std::int64_t(x) * shape_.y + y) * shape_.z + z) + site.centred;
    }

    const float* values_;
    Cell shape_;
};

}  // namespace molpeel::lattice
