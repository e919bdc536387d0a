// Moves some vertices, each in its turn. Vertices that are not neighbours may change turns with no
// effect on the result, so they are put into batches that move at once.
#pragma once

#include <algorithm>

#include "maps/energy.hpp"
#include "maps/progressive.hpp"

namespace molpeel::maps {

class alignas(128) Sweep {
  public:
    static constexpr int lanes = 4;

    // `vertices` are ascending. corner(triangle, vertex) gives a Corner.
    template <class MakeCorner>
    void plan(const ProgressiveMesh& mesh, std::span<const int> vertices,
              std::span<const Vec3> pulls, MakeCorner corner) {
        batches_.clear();
        corners_.clear();
        corners_.reserve(8 * vertices.size() / lanes);
        const std::vector<Turn> turns = turns_of(mesh, vertices);
        for (std::size_t first = 0, last = 0; first < turns.size(); first = last) {
            while (last < std::min(first + lanes, turns.size()) &&
                   turns[last].wave == turns[first].wave) {
                ++last;
            }
            Batch& batch = batches_.emplace_back();
            batch.first = corners_.size();
            batch.count = turns[last - 1].triangles;
            corners_.resize(batch.first + batch.count);
            for (int lane = 0; lane < lanes; ++lane) {
                // A spare lane repeats the last vertex.
                const int vertex = batch.vertices[lane] =
                    turns[std::min(first + lane, last - 1)].vertex;
                batch.pulls.set(lane, pulls[vertex]);
                Corner made{};
                for (std::size_t k = 0; k < batch.count; ++k) {
                    if (k < mesh.fan(vertex).size()) {
                        made = corner(mesh.fan(vertex)[k], vertex);
                    } else {
                        made.to_b = made.to_c = made.across = 0;  // A spare corner has no energy.
                    }
                    corners_[batch.first + k].set(lane, made);
                }
            }
        }
    }

    void run(Vec3* points, double factor) {
        vectorised([&] {
            for (const Batch& batch : batches_) {
                stars_.load(std::span(corners_).subspan(batch.first, batch.count), points);
                Vectors<lanes> own;
                for (int lane = 0; lane < lanes; ++lane)
                    own.set(lane, points[batch.vertices[lane]]);
                const Vectors<lanes> moved = stars_.improved<4>(own, factor, batch.pulls);
                for (int lane = 0; lane < lanes; ++lane) points[batch.vertices[lane]] = moved[lane];
            }
        });
    }

  private:
    // A vertex moves in the wave after the last of its earlier neighbours.
    struct Turn {
        int wave, triangles, vertex;
    };
    struct Batch {
        std::array<int, lanes> vertices;
        Vectors<lanes> pulls;
        std::size_t first, count;  // Of its corners.
    };

    static std::vector<Turn> turns_of(const ProgressiveMesh& mesh, std::span<const int> vertices) {
        std::vector<Turn> turns;
        if (vertices.empty()) return turns;
        const int least = vertices.front();
        std::vector<int> waves(vertices.back() + 1 - least, 0);
        for (const int vertex : vertices) {
            int wave = 0;
            for (const int triangle : mesh.fan(vertex)) {
                const int other = mesh.others(triangle, vertex)[0];
                if (least <= other && other < vertex) wave = std::max(wave, waves[other - least]);
            }
            waves[vertex - least] = wave + 1;
            turns.push_back({wave, int(mesh.fan(vertex).size()), vertex});
        }
        // Vertices with as many triangles share a batch, so that few corners are spare.
        std::ranges::sort(turns, {},
                          [](const Turn& t) { return std::int64_t(t.wave) << 32 | t.triangles; });
        return turns;
    }

    std::vector<Batch> batches_;
    Buffer<Corners<lanes>> corners_;
    Stars<lanes> stars_;
};

}  // namespace molpeel::maps
