// A tetrahedron is put on the sphere and split back into the mesh. A vertex only ever moves to
// where all its triangles face outwards, so the map is one-to-one at every step.
#include "maps/equal_area.hpp"

#include <numbers>

#include "maps/balance.hpp"
#include "maps/energy.hpp"

namespace molpeel {
namespace {

constexpr double kGrowth = 1.5;          // in vertices, from one level to the next
constexpr double kOverRelaxation = 1.8;  // carries smooth errors away faster
constexpr int kBlock = 4096;

class Embedding {
  public:
    Embedding(const ProgressiveMesh& mesh, std::size_t vertices)
        : points(vertices),
          mesh_(mesh),
          factors_(vertices, 1.0),
          to_sphere_(4 * std::numbers::pi / mesh.total_mass()) {}

    void place_tetrahedron() {
        int a = 0;
        while (mesh_.star(a).empty()) ++a;
        const auto [b, c] = mesh_.others(mesh_.star(a)[0], a);
        std::ranges::fill(points, unit(Vec3{-1, -1, -1}));
        points[a] = unit(Vec3{5, -1, -1});
        points[b] = unit(Vec3{-1, 5, -1});
        points[c] = unit(Vec3{-1, -1, 5});
    }

    // Beside its parent there is always a wedge in which the two new triangles face outwards.
    void insert(ProgressiveMesh::Split split) {
        factors_[split.child] = factors_[split.parent];
        corners_.clear();
        add_corners(split.child);
        const Vec3 parent = points[split.parent];
        Vec3 into_wedge{};
        double reach = 1;
        for (const Corner& corner : corners_) {
            const Vec3 b = points[corner.b], c = points[corner.c];
            if (corner.b == split.parent || corner.c == split.parent) {
                into_wedge += unit(cross(b, c - b));
            } else {
                reach = std::min(reach, dot(parent, unit(cross(b, c - b))));
            }
        }
        Vec3& point = points[split.child];
        point = unit(parent + reach / 2 * unit(into_wedge));
        if (!std::isfinite(energy(point, corners_, points.data()))) {
            throw InputError(
                "the surface is too thin to map in double precision; use a coarser one");
        }
        for (int step = 0; step < 4; ++step) point = improved(point, corners_, points.data(), 1.3);
    }

    void rebalance() {
        for (int vertex = 0; vertex < int(points.size()); ++vertex) {
            double area = 0, mass = 0;
            for (const int triangle : mesh_.star(vertex)) {
                const auto [b, c] = mesh_.others(triangle, vertex);
                area += dot(points[vertex], cross(points[b], points[c])) / 2;
                mass += mesh_.mass(triangle);
            }
            if (mass > 0) balance_.observe(points[vertex], area, mass * to_sphere_);
        }
        balance_.update();
        for (int vertex = 0; vertex < int(points.size()); ++vertex) {
            if (!mesh_.star(vertex).empty()) factors_[vertex] = balance_.factor(points[vertex]);
        }
    }

    // Blocks of vertices move in parallel. Those that touch an earlier block wait until after.
    void relax(int sweeps, Job& job) {
        std::vector<Fan> fans, waiting;
        std::vector<std::size_t> block_starts;
        corners_.clear();
        for (int vertex = 0, live = 0, first_of_block = 0; vertex < int(points.size()); ++vertex) {
            if (mesh_.star(vertex).empty()) continue;
            if (live++ % kBlock == 0) first_of_block = vertex, block_starts.push_back(fans.size());
            const Fan fan{vertex, corners_.size(), mesh_.star(vertex).size()};
            add_corners(vertex);
            const auto is_earlier = [&](const Corner& corner) { return corner.b < first_of_block; };
            (std::ranges::any_of(corners_of(fan), is_earlier) ? waiting : fans).push_back(fan);
        }
        block_starts.push_back(fans.size());
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            const double factor = sweep + 2 < sweeps ? kOverRelaxation : 1;
            const auto move = [&](const Fan& fan) {
                points[fan.vertex] =
                    improved(points[fan.vertex], corners_of(fan), points.data(), factor);
            };
            job.poll("mapping", double(mesh_.live_vertices()) / double(points.size()));
            // A job of its own, which reports nothing: one sweep's progress is not the map's.
            Job(job.threads(), [](const char*, double) {
            }).for_each_block("", block_starts.size() - 1, 1, [&](const Block& block) {
                for (auto k = block_starts[block.begin]; k < block_starts[block.end]; ++k)
                    move(fans[k]);
            });
            std::ranges::for_each(waiting, move);
        }
    }

    std::vector<Vec3> points;

  private:
    struct Fan {
        int vertex;
        std::size_t first, count;
    };

    std::span<const Corner> corners_of(const Fan& fan) const {
        return std::span(corners_).subspan(fan.first, fan.count);
    }

    void add_corners(int vertex) {
        for (const int triangle : mesh_.star(vertex)) {
            const auto [b, c] = mesh_.others(triangle, vertex);
            const Vec3 &x = mesh_.position(vertex), &y = mesh_.position(b), &z = mesh_.position(c);
            // Lengthening every side a little rounds slivers, which would lock their vertices.
            const double mass = mesh_.mass(triangle), extra = 0.2 * mass;
            const double ab = norm2(x - y) + extra, ac = norm2(x - z) + extra;
            const double bc = norm2(y - z) + extra;
            const double scale = 0.25 / std::sqrt(4 * ab * ac - (ab + ac - bc) * (ab + ac - bc));
            const double factor = (factors_[vertex] + factors_[b] + factors_[c]) / 3;
            const double share = mass * to_sphere_ * factor;
            corners_.push_back({b, c, scale * (ac + bc - ab), scale * (ab + bc - ac),
                                scale * (ab + ac - bc), share, 1 / share});
        }
    }

    const ProgressiveMesh& mesh_;
    Balance balance_;
    std::vector<double> factors_;  // from the balance, for each vertex
    double to_sphere_;
    std::vector<Corner> corners_;
};

}  // namespace

std::vector<Vec3> map_equal_area(std::span<const Vec3> vertices,
                                 std::span<const Triangle> triangles, Job& job) {
    ProgressiveMesh mesh(vertices, triangles);
    mesh.collapse_to_tetrahedron(job);
    Embedding embedding(mesh, vertices.size());
    embedding.place_tetrahedron();
    const auto all = double(vertices.size());
    for (int level = int(std::log(all / 4) / std::log(kGrowth)); level >= 0; --level) {
        const double goal = std::ceil(all / std::pow(kGrowth, level));
        while (double(mesh.live_vertices()) < goal) embedding.insert(mesh.split());
        if (goal > 200) embedding.rebalance();
        // Coarse levels are cheap and settle the layout, so they get more sweeps.
        const double sweeps = 7 * std::pow(std::max(all, 2e4) / goal, 0.7);
        embedding.relax(int(std::min(sweeps, 600.0)), job);
    }
    return std::move(embedding.points);
}

}  // namespace molpeel
