#include "maps/locate.hpp"

#include <random>

namespace molpeel::maps {

Located locate(std::span<const Vec3> points, std::span<const Triangle> triangles,
               std::span<const Triangle> beyond, std::span<const Vec3> directions, Job& job) {
    // Swapping the side's ends changes only the sign, so neighbours never both turn a point away.
    const auto inside = [&](int triangle, int side, const Vec3& direction) {
        const Triangle& corners = triangles[triangle];
        return dot(direction, cross(points[corners[side]], points[corners[(side + 1) % 3]]));
    };
    const auto search_all = [&](const Vec3& direction) {
        std::pair best{-2.0, 0};
        for (int t = 0; t < int(triangles.size()); ++t) {
            const double least = std::min(
                {inside(t, 0, direction), inside(t, 1, direction), inside(t, 2, direction)});
            best = std::max(best, {least, t});
        }
        return best.second;
    };
    Located found{std::vector<int>(directions.size()), std::vector<Vec3>(directions.size())};
    job.for_each_block("sampling", directions.size(), 16384, [&](const Block& block) {
        // Trying the sides in a random order keeps a walk among thin triangles from circling.
        std::minstd_rand random;
        int triangle = 0;
        for (std::size_t row = block.begin; row < block.end; ++row) {
            std::size_t steps = 0;
            for (int passed = 0, side = 0; passed < 3;) {
                if (inside(triangle, side, directions[row]) >= 0) {
                    ++passed, side = (side + 1) % 3;
                } else if (++steps < triangles.size()) {
                    triangle = beyond[triangle][side], passed = 0, side = int(random() % 3);
                } else {  // Flipped triangles can trap it.
                    triangle = search_all(directions[row]);
                    break;
                }
            }
            const auto weight = [&](int side) {
                return std::max(inside(triangle, side, directions[row]), 1e-300);
            };
            const Vec3 weights{weight(1), weight(2), weight(0)};
            found.triangles[row] = triangle;
            found.weights[row] = weights / (weights.x + weights.y + weights.z);
        }
    });
    return found;
}

}  // namespace molpeel::maps
