// A tetrahedron is put on the sphere and split back into the mesh. A vertex only ever moves to
// where all its triangles face outwards, so the map is one-to-one at every step.
#include "maps/equal_area.hpp"

#include <numbers>
#include <utility>

#include "maps/anchor.hpp"
#include "maps/balance.hpp"
#include "maps/sweep.hpp"

namespace molpeel::maps {
namespace {

constexpr double kGrowth = 1.5;                  // in vertices, from one level to the next
constexpr double kOverRelaxation = 1.8;          // carries smooth errors away faster
constexpr std::size_t kFewestForDraft = 80'000;  // vertices; about 500 residues

#ifdef __SANITIZE_THREAD__
constexpr int kBlock = 64;  // A mesh of several usual blocks would take the sanitizer minutes.
#else
constexpr int kBlock = 4096;
#endif

class Embedding {
  public:
    Embedding(const ProgressiveMesh& mesh, std::size_t vertices)
        : points(vertices, unit(Vec3{-1, -1, -1})),
          mesh_(mesh),
          tunings_(vertices),
          to_sphere_(4 * std::numbers::pi / mesh.total_mass()) {
        int a = 0;
        while (mesh_.fan(a).empty()) ++a;
        const auto [b, c] = mesh_.others(mesh_.fan(a)[0], a);
        points[a] = unit(Vec3{5, -1, -1});
        points[b] = unit(Vec3{-1, 5, -1});
        points[c] = unit(Vec3{-1, -1, 5});
    }

    // Beside its parent there is always a wedge in which the two new triangles face outwards.
    void insert(ProgressiveMesh::Split split) {
        tunings_[split.child] = tunings_[split.parent];
        corners_.clear();
        star_.clear();
        for (const int triangle : mesh_.fan(split.child)) {
            corners_.push_back(tuned_corner(triangle, split.child));
            star_.emplace_back().set(0, corners_.back());
        }
        inserted_.load(star_, points.data());
        const Vec3 parent = points[split.parent];
        Vec3 into_wedge{};
        double reach = 1;
        for (const Corner& corner : corners_) {
            const Vec3 inwards = unit(cross(points[corner.b], points[corner.c] - points[corner.b]));
            if (corner.b == split.parent || corner.c == split.parent) {
                into_wedge += inwards;
            } else {
                reach = std::min(reach, dot(parent, inwards));
            }
        }
        Vec3& point = points[split.child];
        point = unit(parent + reach / 2 * unit(into_wedge));
        const auto alone = [](const Vec3& v) { return Vectors<1>{{v.x}, {v.y}, {v.z}}; };
        if (!std::isfinite(inserted_.energy<1>(alone(point))[0])) {
            throw InputError(
                "the surface is too thin to map in double precision; use a coarser one");
        }
        // Newton's steps leave a barrier of low power soonest. A new triangle that stayed thin
        // would leave still less room for the next.
        for (int step = 0; step < 60; ++step) {
            const Vec3 before = std::exchange(point, inserted_.improved<1>(alone(point), 1.3)[0]);
            if (step > 0 && !has_grown(before, point)) break;
        }
    }

    // Blocks of vertices move in parallel. Those that touch an earlier block wait until after.
    void relax(int sweeps, Job& job) {
        const std::vector<std::vector<int>> groups = blocks_and_waiting(job);
        const std::vector<Vec3> pulls = anchor_.pulls(mesh_, points);
        sweeps_.resize(groups.size());
        job.for_each_block(Job::unreported, groups.size(), 1, [&](Block block) {
            sweeps_[block.index].plan(
                mesh_, groups[block.index], pulls,
                [&](int triangle, int vertex) { return tuned_corner(triangle, vertex); });
        });
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            job.poll("mapping", double(mesh_.live_vertices()) / double(points.size()));
            const double factor = sweep + 2 < sweeps ? kOverRelaxation : 1;
            job.for_each_block(Job::unreported, sweeps_.size() - 1, 1, [&](Block block) {
                sweeps_[block.index].run(points.data(), factor);
            });
            sweeps_.back().run(points.data(), factor);
        }
    }

    // Sets the next level's tunings from how this one came out.
    void retune(Job& job) {
        std::vector<std::array<double, 2>> sizes(points.size());
        for_each_live_vertex(job, [&](int vertex) {
            double area = 0, stretch = 0, share = 0;
            for (const int triangle : mesh_.fan(vertex)) {
                const Corner corner = true_corner(triangle, vertex);
                const Vec3 b = points[corner.b] - points[vertex],
                           c = points[corner.c] - points[vertex];
                area += dot(points[vertex], cross(b, c)) / 2;
                stretch += corner.stretch(b, c);
                share += corner.share;
            }
            sizes[vertex] = {area, share};
            tunings_[vertex].weight = 1 / (1 + stretch / area / 3);
        });
        for (int vertex = 0; vertex < int(points.size()); ++vertex) {
            if (mesh_.fan(vertex).empty()) continue;
            balance_.observe(points[vertex], sizes[vertex][0], sizes[vertex][1]);
        }
        balance_.update();
        for_each_live_vertex(
            job, [&](int vertex) { tunings_[vertex].share = balance_.factor(points[vertex]); });
    }

    std::vector<Vec3> points;

  private:
    // Factors on the triangles at a vertex. Where shear is unavoidable, as in a neck or a long
    // tail, the weight is low; else those few triangles would distort all the others.
    struct Tuning {
        double share = 1, weight = 1;
    };

    template <class Work>
    void for_each_live_vertex(Job& job, Work work) {
        job.for_each_block(Job::unreported, points.size(), kBlock, [&](Block block) {
            for (int vertex = int(block.begin); vertex < int(block.end); ++vertex) {
                if (!mesh_.fan(vertex).empty()) work(vertex);
            }
        });
    }

    // The vertices of each block that touch no earlier block, and last all the others.
    std::vector<std::vector<int>> blocks_and_waiting(Job& job) const {
        std::vector<int> live;
        for (int vertex = 0; vertex < int(points.size()); ++vertex) {
            if (!mesh_.fan(vertex).empty()) live.push_back(vertex);
        }
        std::vector<std::vector<int>> groups(block_count(live.size(), kBlock) + 1);
        std::vector<char> waits(live.size());
        job.for_each_block(Job::unreported, live.size(), kBlock, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) {
                waits[k] = std::ranges::any_of(mesh_.fan(live[k]), [&](int triangle) {
                    return mesh_.others(triangle, live[k])[0] < live[block.begin];
                });
                if (!waits[k]) groups[block.index].push_back(live[k]);
            }
        });
        for (std::size_t k = 0; k < live.size(); ++k) {
            if (waits[k]) groups.back().push_back(live[k]);
        }
        return groups;
    }

    // Whether a move of the vertex being inserted made one of its triangles much larger.
    bool has_grown(const Vec3& before, const Vec3& after) const {
        return std::ranges::any_of(corners_, [&](const Corner& corner) {
            const Vec3 inwards = cross(points[corner.b], points[corner.c] - points[corner.b]);
            return dot(after, inwards) > 1.15 * dot(before, inwards);
        });
    }

    Corner true_corner(int triangle, int vertex) const {
        const auto [b, c] = mesh_.others(triangle, vertex);
        const Vec3 &x = mesh_.position(vertex), &y = mesh_.position(b), &z = mesh_.position(c);
        // Lengthening every side a little rounds slivers, which would lock their vertices.
        const double mass = mesh_.mass(triangle), extra = 0.2 * mass, share = mass * to_sphere_;
        const double ab = norm2(x - y) + extra, ac = norm2(x - z) + extra,
                     bc = norm2(y - z) + extra;
        const double scale = 0.25 / std::sqrt(4 * ab * ac - (ab + ac - bc) * (ab + ac - bc));
        return {
            b,     c,        scale * (ac + bc - ab), scale * (ab + bc - ac), scale * (ab + ac - bc),
            share, 1 / share};
    }

    Corner tuned_corner(int triangle, int vertex) const {
        Corner corner = true_corner(triangle, vertex);
        const Tuning &a = tunings_[vertex], &b = tunings_[corner.b], &c = tunings_[corner.c];
        const double weight = (a.weight + b.weight + c.weight) / 3;
        corner.to_b *= weight, corner.to_c *= weight, corner.across *= weight;
        corner.share *= (a.share + b.share + c.share) / 3;
        corner.over_share = 1 / corner.share;
        return corner;
    }

    const ProgressiveMesh& mesh_;
    Anchor anchor_;
    Balance balance_;
    std::vector<Tuning> tunings_;
    double to_sphere_;
    std::vector<Sweep> sweeps_;
    // Around the vertex that is being inserted.
    std::vector<Corner> corners_;
    std::vector<Corners<1>> star_;
    Stars<1> inserted_;
};

std::vector<Vec3> embed(std::span<const Vec3> vertices, std::span<const Triangle> triangles,
                        std::span<const Vec3> draft, double finest_sweeps, Job& job) {
    ProgressiveMesh mesh(vertices, triangles);
    mesh.collapse_to_tetrahedron(draft, job);
    Embedding embedding(mesh, vertices.size());
    const auto all = double(vertices.size());
    for (int level = int(std::log(all / 4) / std::log(kGrowth)); level >= 0; --level) {
        // With fewer vertices, flat triangles are a poor measure of the sphere.
        if (mesh.live_vertices() > 100) embedding.retune(job);
        const double goal = std::ceil(all / std::pow(kGrowth, level));
        while (double(mesh.live_vertices()) < goal) embedding.insert(mesh.split());
        // Coarse levels are cheap and settle the layout, so they get more sweeps.
        const double sweeps = finest_sweeps * std::pow(std::max(all, 2e4) / goal, 0.7);
        embedding.relax(int(std::min(sweeps, 600.0)), job);
    }
    return std::move(embedding.points);
}

}  // namespace

std::vector<Vec3> map_equal_area(std::span<const Vec3> vertices,
                                 std::span<const Triangle> triangles, Job& job) {
    // A draft costs half as much again. It pays where there is room for a large inner chamber.
    if (vertices.size() < kFewestForDraft) return embed(vertices, triangles, {}, 7, job);
    const std::vector<Vec3> draft = embed(vertices, triangles, {}, 1, job);
    return embed(vertices, triangles, draft, 6, job);
}

}  // namespace molpeel::maps
