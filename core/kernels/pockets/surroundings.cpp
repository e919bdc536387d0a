#include "pockets/surroundings.hpp"

#include <algorithm>
#include <array>

#include "numeric/vectorised.hpp"
#include "spatial/ball_tree.hpp"

namespace molpeel::pockets {
namespace {

// Points that lie together share one search, and are worked on side by side.
constexpr std::size_t group_size = 16;
using Lanes = std::array<double, group_size>;

BallTree tree_of(std::span<const Vec3> points) {
    std::vector<Ball> balls;
    balls.reserve(points.size());
    for (const Vec3& point : points) balls.push_back({point, 0});
    return BallTree(balls);
}

struct Group {
    Lanes x{}, y{}, z{};

    Lanes weights(const Vec3& source, double reach) const {
        const double scale = 1 / (reach * reach);
        Lanes found;
        for (std::size_t k = 0; k < group_size; ++k) {
            const double nearness = 1 - scale * norm2(Vec3{x[k], y[k], z[k]} - source);
            found[k] = nearness > 0 ? nearness * nearness : 0;
        }
        return found;
    }
};

}  // namespace

void find_nearest(std::span<const Vec3> points, std::span<const Ball> balls, std::span<double> gaps,
                  std::span<std::int32_t> numbers, Job& job) {
    const BallTree tree(balls);
    job.for_each_block("measuring gaps", points.size(), 1024, [&](Block block) {
        for (std::size_t k = block.begin; k < block.end; ++k) {
            const BallTree::Nearest found = tree.nearest(points[k]);
            gaps[k] = found.gap;
            numbers[k] = found.number;
        }
    });
}

std::vector<double> fading_sums(std::span<const Vec3> points, std::span<const Vec3> sources,
                                std::span<const double> values, std::size_t width, double reach,
                                Job& job) {
    const BallTree point_tree = tree_of(points), source_tree = tree_of(sources);
    std::vector<double> sums(points.size() * width);
    job.for_each_block("scoring pockets", points.size(), group_size, [&](Block block) {
        const std::size_t count = block.end - block.begin;
        const auto row = [&](std::size_t k) { return point_tree.in_order(block.begin + k); };
        Group group;
        Ball around{{0, 0, 0}, 0};
        for (std::size_t k = 0; k < count; ++k) {
            const Vec3& point = points[row(k)];
            group.x[k] = point.x, group.y[k] = point.y, group.z[k] = point.z;
            around.centre += point / double(count);
        }
        for (std::size_t k = 0; k < count; ++k)
            around.radius = std::max(around.radius, norm(points[row(k)] - around.centre) + reach);
        std::vector<std::int32_t> near;
        source_tree.for_each(around, [&](std::int32_t source) { near.push_back(source); });

        std::vector<Lanes> totals(width);
        vectorised([&] {
            for (const std::int32_t source : near) {
                const Lanes weights = group.weights(sources[source], reach);
                for (std::size_t column = 0; column < width; ++column) {
                    const double value = values[source * width + column];
                    for (std::size_t k = 0; k < group_size; ++k)
                        totals[column][k] += weights[k] * value;
                }
            }
        });
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t column = 0; column < width; ++column)
                sums[row(k) * width + column] = totals[column][k];
        }
    });
    return sums;
}

}  // namespace molpeel::pockets
