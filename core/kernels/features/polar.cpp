#include "features/polar.hpp"

#include <limits>
#include <memory>
#include <numbers>
#include <queue>

#include "mesh/topology.hpp"

namespace molpeel::features {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();
constexpr std::size_t centres_per_block = 64;

// How far along the surface a vertex is, and in what direction the way to it leaves the centre.
struct Place {
    double distance = unreached;
    double x = 0, y = 0;  // A unit vector.
};

Place place_at(double distance, double x, double y) {
    const double length = std::sqrt(x * x + y * y);
    return length > 0 ? Place{distance, x / length, y / length} : Place{distance, 1, 0};
}

class Search {
  public:
    Search(std::span<const Vec3> vertices, const Buffer<Triangle>& triangles,
           const Topology& topology)
        : vertices_(vertices),
          triangles_(triangles),
          topology_(topology),
          places_(vertices.size()) {}

    void run(int centre, const Vec3& normal, double radius, std::size_t most, Neighbourhoods& out) {
        const Vec3 u = perpendicular(normal), v = cross(normal, u);
        places_[centre] = {0, 1, 0};
        reached_ = {centre};
        for (const int triangle : topology_.fan(centre)) {
            for (const int other : others(triangles_[triangle], centre)) {
                const Vec3 step = vertices_[other] - vertices_[centre];
                offer(other, place_at(norm(step), dot(step, u), dot(step, v)), radius);
            }
        }
        while (!queue_.empty()) {
            const auto [distance, from] = queue_.top();
            queue_.pop();
            if (distance > places_[from].distance) continue;
            for (const int triangle : topology_.fan(from)) {
                const auto [b, c] = others(triangles_[triangle], from);
                offer(b, through(from, c, b), radius);
                offer(c, through(from, b, c), radius);
            }
        }
        collect(radius, most, out);
    }

  private:
    void offer(int vertex, const Place& place, double radius) {
        Place& known = places_[vertex];
        if (!(place.distance < known.distance * (1 - 1e-7))) return;
        if (known.distance == unreached) reached_.push_back(vertex);
        known = place;
        if (place.distance <= radius) queue_.emplace(place.distance, vertex);
    }

    // The way to `target` across the edge from `a` to `b`, or else by way of `a`. In the plane of
    // the triangle, `a` is the origin, `b` lies along x, and the centre is unfolded below the edge.
    Place through(int a, int b, int target) const {
        const Place &first = places_[a], &second = places_[b];
        const Vec3 edge = vertices_[b] - vertices_[a], side = vertices_[target] - vertices_[a];
        if (second.distance != unreached && second.distance > 0) {
            const double length = norm(edge), first2 = first.distance * first.distance;
            const double x = dot(side, edge) / length, y = std::sqrt(norm2(side) - x * x);
            const double centre_x =
                (first2 - second.distance * second.distance + length * length) / (2 * length);
            const double below = std::sqrt(first2 - centre_x * centre_x);
            // NaN, if the three lengths make no triangle, fails this test too.
            const double share = (centre_x + (x - centre_x) * below / (y + below)) / length;
            if (0 <= share && share <= 1) {
                const double p = (1 - share) * first.distance, q = share * second.distance;
                return place_at(
                    std::sqrt((x - centre_x) * (x - centre_x) + (y + below) * (y + below)),
                    p * first.x + q * second.x, p * first.y + q * second.y);
            }
        }
        return {first.distance + norm(side), first.x, first.y};
    }

    void collect(double radius, std::size_t most, Neighbourhoods& out) {
        // The centre stays first, even if another vertex lies on it.
        std::sort(reached_.begin() + 1, reached_.end(), [&](int a, int b) {
            return std::pair(places_[a].distance, a) < std::pair(places_[b].distance, b);
        });
        std::size_t count = 0;
        for (const int vertex : reached_) {
            const Place place = std::exchange(places_[vertex], {});
            if (place.distance > radius || count == most) continue;
            const double angle = std::atan2(place.y, place.x);
            out.vertices.push_back(vertex);
            out.distances.push_back(float(place.distance));
            out.angles.push_back(float(angle < 0 ? angle + 2 * std::numbers::pi : angle));
            ++count;
        }
        out.counts.push_back(std::int32_t(count));
    }

    using Entry = std::pair<double, int>;

    std::span<const Vec3> vertices_;
    const Buffer<Triangle>& triangles_;
    const Topology& topology_;
    std::vector<Place> places_;
    std::vector<int> reached_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

Neighbourhoods polar_neighbourhoods(Job& job, std::span<const Vec3> vertices,
                                    std::span<const Vec3> normals,
                                    std::span<const Triangle> triangles,
                                    std::span<const std::int32_t> centres, double radius,
                                    std::size_t most) {
    Buffer<Triangle> own(triangles.begin(), triangles.end());
    const Topology topology(own, vertices.size());
    std::vector<std::unique_ptr<Search>> searches(job.threads());
    std::vector<Neighbourhoods> parts(block_count(centres.size(), centres_per_block));
    job.for_each_block(
        "neighbourhoods", centres.size(), centres_per_block, [&](const Block& block) {
            auto& search = searches[block.thread];
            if (!search) search = std::make_unique<Search>(vertices, own, topology);
            for (auto k = block.begin; k < block.end; ++k)
                search->run(centres[k], normals[centres[k]], radius, most, parts[block.index]);
        });

    Neighbourhoods all;
    const auto append = [](auto& to, const auto& from) {
        to.insert(to.end(), from.begin(), from.end());
    };
    for (Neighbourhoods& part : parts) {
        append(all.counts, part.counts), append(all.vertices, part.vertices);
        append(all.distances, part.distances), append(all.angles, part.angles);
        part = {};
    }
    return all;
}

}  // namespace molpeel::features
