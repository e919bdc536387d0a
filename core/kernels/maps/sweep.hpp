// Moves some vertices, each in its turn. Those that are not neighbours move at once, in batches.
#pragma once

#include <algorithm>
#include <cstdint>

#include "maps/energy.hpp"
#include "maps/level.hpp"

namespace molpeel::maps {

class alignas(128) Sweep {
  public:
    // `vertices` are ascending, and `pulls` may be empty. corner(triangle, vertex) gives a Corner.
    template <class MakeCorner>
    void plan(const Level& level, std::span<const int> vertices, std::span<const Vec3> pulls,
              MakeCorner corner) {
        lay_out(turns_of(level, vertices));
        Corners* corners = corners_.data();
        std::vector<Corner> star;
        for (Batch& batch : batches_) {
            for (int lane = 0; lane < lanes; ++lane) {
                const int vertex = batch.vertices[lane];
                batch.pulls.set(lane, pulls.empty() ? Vec3{} : pulls[vertex]);
                star.clear();
                for (const int triangle : level.fan(vertex))
                    star.push_back(corner(triangle, vertex));
                go_round(star, {corners, batch.corners.size()}, lane);
            }
            corners += batch.corners.size();
        }
    }

    void relax(Vec3* points, double factor) {
        widely_vectorised([&] {
            for (const Batch& batch : batches_) mover_.move<4>(batch, factor, points);
        });
    }

    // For vertices that were just put in. A triangle that stayed thin would leave still less room
    // for the next. Newton's steps leave a barrier of low power soonest, so that comes first.
    void make_room(Vec3* points) {
        widely_vectorised([&] {
            for (const Batch& batch : batches_) {
                settle<1>(batch, points);
                settle<4>(batch, points);
            }
        });
    }

  private:
    // Neighbours differ in colour.
    struct Turn {
        int colour, triangles, vertex;
    };

    template <int firmness>
    MOLPEEL_INLINE void settle(const Batch& batch, Vec3* points) {
        for (int step = 0; step < 60; ++step) {
            if (mover_.move<firmness>(batch, 1.3, points) < 0.15) break;
        }
    }

    static std::vector<Turn> turns_of(const Level& level, std::span<const int> vertices) {
        std::vector<Turn> turns;
        if (vertices.empty()) return turns;
        const int least = vertices.front();
        std::vector<int> colours(vertices.back() + 1 - least, 0);  // 0 for none yet
        std::vector<int> barred_to(vertices.size() + 1, no_vertex);
        for (const int vertex : vertices) {
            for (const int triangle : level.fan(vertex)) {
                // A neighbour out of range counts as the vertex itself.
                const unsigned other = level.neighbour(triangle, vertex) - least;
                barred_to[colours[std::min<unsigned>(other, vertex - least)]] = vertex;
            }
            int colour = 1;
            while (barred_to[colour] == vertex) ++colour;
            colours[vertex - least] = colour;
            turns.push_back({colour, int(level.fan(vertex).size()), vertex});
        }
        // Vertices with as many triangles share a batch, so that few corners are spare.
        std::ranges::stable_sort(
            turns, {}, [](const Turn& t) { return std::int64_t(t.colour) << 32 | t.triangles; });
        return turns;
    }

    // Puts the vertices into batches, and gives each batch the space for its corners.
    void lay_out(std::span<const Turn> turns) {
        batches_.clear();
        std::vector<std::size_t> starts{0};
        for (std::size_t first = 0, last = 0; first < turns.size(); first = last) {
            const std::size_t most = std::min(first + lanes, turns.size());
            while (last < most && turns[last].colour == turns[first].colour) ++last;
            Batch& batch = batches_.emplace_back();
            // A spare lane repeats the last vertex.
            for (int lane = 0; lane < lanes; ++lane) {
                batch.vertices[lane] = turns[std::min(first + lane, last - 1)].vertex;
            }
            starts.push_back(starts.back() + turns[last - 1].triangles);
        }
        corners_.clear();
        corners_.resize(starts.back());
        for (std::size_t k = 0; k < batches_.size(); ++k) {
            batches_[k].corners = std::span(corners_).subspan(starts[k], starts[k + 1] - starts[k]);
        }
    }

    // Fills a lane anticlockwise. Spare corners are those that come round again, with no energy.
    static void go_round(std::span<Corner> star, std::span<Corners> corners, int lane) {
        std::size_t place = 0;
        for (Corners& slot : corners) {
            Corner& corner = star[place];
            slot.set(lane, corner);
            corner.to_b = corner.to_c = corner.across = 0;
            for (std::size_t k = 0; k < star.size(); ++k) place = star[k].b == corner.c ? k : place;
        }
    }

    std::vector<Batch> batches_;
    Buffer<Corners> corners_;
    Mover mover_;
};

}  // namespace molpeel::maps
