#include "solvent/queries.hpp"

#include "solvent/local_solvent.hpp"

namespace molpeel {
namespace {

constexpr std::size_t points_per_block = 512;

// Calls ask(k, local solvent) for each ball, taking neighbours together.
template <class Ask>
void ask_about(Job& job, const Solvent& solvent, std::span<const Ball> balls, Ask ask) {
    const BallTree tree(balls);
    job.for_each_block("measuring depths", balls.size(), points_per_block, [&](const Block& block) {
        SolventCursor cursor(solvent);
        for (std::size_t k = block.begin; k < block.end; ++k) {
            ask(tree.in_order(k), cursor.around(balls[tree.in_order(k)]));
        }
    });
}

}  // namespace

Buffer<NearestPoint> nearest_points(Job& job, const SurfaceDistance& surface,
                                    std::span<const Vec3> points) {
    Buffer<NearestPoint> found(points.size());
    job.for_each_block("measuring distances", found.size(), 256, [&](const Block& block) {
        for (std::size_t k = block.begin; k < block.end; ++k) found[k] = surface.nearest(points[k]);
    });
    return found;
}

Buffer<double> clipped_depths(Job& job, const Solvent& solvent, std::span<const Vec3> points,
                              double within) {
    std::vector<Ball> balls;
    for (const Vec3& point : points) balls.push_back({point, within});
    Buffer<double> found(balls.size());
    ask_about(job, solvent, balls, [&](std::size_t k, const LocalSolvent& local) {
        found[k] = std::clamp(local.depth_at(points[k]).value, -within, within);
    });
    return found;
}

Buffer<SurfacePoint> crossings(Job& job, const Solvent& solvent, std::span<const Vec3> inner,
                               std::span<const Vec3> outer) {
    Buffer<SurfacePoint> found(inner.size());
    job.for_each_block("placing vertices", found.size(), points_per_block, [&](const Block& block) {
        SolventCursor cursor(solvent);
        for (std::size_t k = block.begin; k < block.end; ++k) {
            const Ball ball{0.5 * (inner[k] + outer[k]), 0.5 * norm(inner[k] - outer[k])};
            Depth no_last_face;
            found[k] = cursor.around(ball).crossing(inner[k], outer[k], 0.5, no_last_face);
        }
    });
    return found;
}

Buffer<Verdict> verdicts(Job& job, std::span<const Ball> expanded, double probe,
                         std::span<const Vec3> points) {
    const BallTree tree(expanded);
    Buffer<Verdict> found(points.size());
    job.for_each_block("testing points", found.size(), 64, [&](const Block& block) {
        CelestialSphere sphere(expanded, tree, probe);
        for (std::size_t k = block.begin; k < block.end; ++k) found[k] = sphere.classify(points[k]);
    });
    return found;
}

}  // namespace molpeel
