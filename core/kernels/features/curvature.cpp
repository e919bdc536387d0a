#include "features/curvature.hpp"

#include <limits>

#include "spatial/ball_tree.hpp"

namespace molpeel::features {
namespace {

// The weights fall to 0 at the rim, so this sum takes about ten points.
constexpr double enough_neighbours = 3;
constexpr int most_widenings = 20;

// The normal equations for the symmetric map [[a, b], [b, c]] from steps (x, y) to turns (p, q).
struct Fit {
    double xx = 0, xy = 0, yy = 0, xp = 0, mixed = 0, yq = 0;

    void add(double weight, double x, double y, double p, double q) {
        xx += weight * x * x, xy += weight * x * y, yy += weight * y * y;
        xp += weight * x * p, mixed += weight * (x * q + y * p), yq += weight * y * q;
    }

    bool spans_the_plane() const { return xx * yy - xy * xy > 1e-4 * (xx + yy) * (xx + yy); }

    std::array<double, 2> eigenvalues() const {
        const double b =
            (mixed - xy * (xp / xx + yq / yy)) / (xx + yy - xy * xy * (1 / xx + 1 / yy));
        const double a = (xp - b * xy) / xx, c = (yq - b * xy) / yy;
        const double spread = std::sqrt((a - c) * (a - c) / 4 + b * b);
        return {(a + c) / 2 + spread, (a + c) / 2 - spread};
    }
};

}  // namespace

Buffer<std::array<double, 2>> principal_curvatures(Job& job, std::span<const Vec3> points,
                                                   std::span<const Vec3> normals,
                                                   std::span<const double> areas, double scale) {
    std::vector<Ball> balls;
    for (const Vec3& point : points) balls.push_back({point, 0});
    const BallTree tree(balls);

    const auto curvatures_at = [&](int own) {
        const Vec3 u = perpendicular(normals[own]), v = cross(normals[own], u);
        Fit fit;
        double radius = scale;
        for (int widening = 0; widening < most_widenings; ++widening, radius *= 1.25) {
            fit = {};
            double neighbours = -1;
            tree.for_each({points[own], radius}, [&](int other) {
                const Vec3 step = points[other] - points[own];
                // The far side of a thin wall, or of a cleft, faces the other way and counts
                // little.
                const double facing = (1 + dot(normals[other], normals[own])) / 2;
                const double share = (1 - norm2(step) / (radius * radius)) * facing * facing;
                neighbours += share;
                fit.add(share * areas[other], dot(step, u), dot(step, v), dot(normals[other], u),
                        dot(normals[other], v));
            });
            if (neighbours >= enough_neighbours && fit.spans_the_plane()) break;
        }
        constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
        return fit.spans_the_plane() ? fit.eigenvalues() : std::array{unknown, unknown};
    };

    Buffer<std::array<double, 2>> found(points.size());
    job.for_each_block("curvature", points.size(), 256, [&](const Block& block) {
        for (auto k = block.begin; k < block.end; ++k)
            found[tree.in_order(k)] = curvatures_at(tree.in_order(k));
    });
    return found;
}

}  // namespace molpeel::features
