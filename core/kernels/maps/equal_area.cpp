// A tetrahedron is put on the sphere and split back into the mesh. A vertex only ever moves to
// where all its triangles face outwards, so the map is one-to-one at every step.
#include "maps/equal_area.hpp"

#include <bit>
#include <numbers>
#include <utility>

#include "maps/anchor.hpp"
#include "maps/balance.hpp"
#include "maps/coarsen.hpp"
#include "maps/sweep.hpp"

namespace molpeel::maps {
namespace {

constexpr double kOverRelaxation = 1.8;          // carries smooth errors away faster
constexpr std::size_t kFewestForDraft = 80'000;  // vertices; about 500 residues

class Embedding {
  public:
    explicit Embedding(Level tetrahedron)
        : points(4, unit(Vec3{-1, -1, -1})),
          level_(std::move(tetrahedron)),
          tunings_(4),
          to_sphere_(4 * std::numbers::pi / level_.total_mass()) {
        const auto [a, b, c] = level_.triangles[0];
        points[a] = unit(Vec3{5, -1, -1});
        points[b] = unit(Vec3{-1, 5, -1});
        points[c] = unit(Vec3{-1, -1, 5});
    }

    // Goes on to the next finer level, whose children come out of their parents.
    void refine(Level finer, Job& job) {
        level_ = std::move(finer);
        points = inherited(points);
        tunings_ = inherited(tunings_);
        std::vector<Sweep> sweeps(job.threads());
        job.for_each_block(Job::unreported, level_.children.size(), 256, [&](Block block) {
            const auto children =
                std::span(level_.children).subspan(block.begin, block.end - block.begin);
            for (const int child : children) points[child] = beside_parent(child);
            plan(sweeps[block.thread], children, {});
            sweeps[block.thread].make_room(points.data());
        });
    }

    // Blocks of vertices move in parallel. Those that touch an earlier block wait until after.
    void relax(int count, double progress, Job& job) {
        const std::vector<std::vector<int>> groups = blocks_and_waiting(job);
        const std::vector<Vec3> pulls = anchor_.pulls(level_, points);
        sweeps_.resize(groups.size());
        job.for_each_block(Job::unreported, groups.size(), 1, [&](Block block) {
            plan(sweeps_[block.index], groups[block.index], pulls);
        });
        for (int sweep = 0; sweep < count; ++sweep) {
            job.poll("mapping", progress);
            const double factor = sweep + 2 < count ? kOverRelaxation : 1;
            job.for_each_block(Job::unreported, sweeps_.size() - 1, 1, [&](Block block) {
                sweeps_[block.index].relax(points.data(), factor);
            });
            sweeps_.back().relax(points.data(), factor);
        }
        // Rounding could still flip a triangle that is no wider than it.
        if (!std::ranges::all_of(level_.triangles, [&](auto& t) { return area_of(t) > 0; })) {
            throw InputError(
                "the surface is too thin to map in double precision; use a coarser one");
        }
    }

    // Sets the next stage's tunings from how this one came out.
    void retune(Job& job) {
        std::vector<double> areas(points.size()), stretches(points.size()), shares(points.size());
        for (int triangle = 0; triangle < int(level_.triangles.size()); ++triangle) {
            const Triangle& corners = level_.triangles[triangle];
            const Corner corner = true_corner(triangle, corners[0]);
            const Vec3 &a = points[corners[0]], &b = points[corner.b], &c = points[corner.c];
            const double stretch = corner.stretch(norm2(b - a), norm2(c - a), norm2(c - b));
            const double area = area_of(corners);
            for (const int vertex : corners) {
                areas[vertex] += area;
                stretches[vertex] += stretch;
                shares[vertex] += corner.share;
            }
        }
        balance_.learn(points, areas, shares);
        job.for_each_block(Job::unreported, points.size(), 1024, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) {
                tunings_[k] = {balance_.factor(points[k]), 1 / (1 + stretches[k] / areas[k] / 3)};
            }
        });
    }

    std::vector<Vec3> points;

  private:
    // Factors on the triangles at a vertex. Where shear is unavoidable, as in a neck or a long
    // tail, the weight is low; else those few triangles would distort all the others.
    struct Tuning {
        double share = 1, weight = 1;
    };

    // From the coarser level. A child has its parent's value.
    template <class Value>
    std::vector<Value> inherited(const std::vector<Value>& coarse) const {
        std::vector<Value> fine;
        fine.reserve(level_.size());
        for (const int vertex : level_.coarser) fine.push_back(coarse[vertex]);
        return fine;
    }

    // Beside its parent there is always a wedge in which the two new triangles face outwards.
    Vec3 beside_parent(int child) const {
        const auto is_parent = [&](int v) { return level_.coarser[v] == level_.coarser[child]; };
        Vec3 into_wedge{};
        double reach = 1;
        for (const int triangle : level_.fan(child)) {
            const auto [b, c] = level_.others(triangle, child);
            const Vec3 inwards = unit(cross(points[b], points[c] - points[b]));
            if (is_parent(b) || is_parent(c)) {
                into_wedge += inwards;
            } else {
                reach = std::min(reach, dot(points[child], inwards));
            }
        }
        return unit(points[child] + reach / 2 * unit(into_wedge));
    }

    void plan(Sweep& sweep, std::span<const int> vertices, std::span<const Vec3> pulls) const {
        sweep.plan(level_, vertices, pulls,
                   [&](int triangle, int vertex) { return tuned_corner(triangle, vertex); });
    }

    // The vertices of each block that touch no earlier block, and last all the others.
    std::vector<std::vector<int>> blocks_and_waiting(Job& job) const {
        // A border grows as the root of the size, so about a tenth of the vertices wait.
        const std::size_t blocks = std::bit_floor(1 + unsigned(std::sqrt(level_.size() / 500.0)));
        std::vector<std::vector<int>> groups(blocks + 1);
        std::vector<char> waits(points.size());
        const std::size_t block_size = block_count(points.size(), blocks);
        job.for_each_block(Job::unreported, points.size(), block_size, [&](Block block) {
            std::vector<int> group;
            for (int vertex = int(block.begin); vertex < int(block.end); ++vertex) {
                waits[vertex] = std::ranges::any_of(level_.fan(vertex), [&](int triangle) {
                    return std::ranges::min(level_.triangles[triangle]) < int(block.begin);
                });
                if (!waits[vertex]) group.push_back(vertex);
            }
            groups[block.index] = std::move(group);
        });
        for (int vertex = 0; vertex < level_.size(); ++vertex) {
            if (waits[vertex]) groups.back().push_back(vertex);
        }
        return groups;
    }

    // Of a flat triangle, as seen from the centre; negative if it is flipped.
    double area_of(const Triangle& corners) const {
        const Vec3& a = points[corners[0]];
        return dot(a, cross(points[corners[1]] - a, points[corners[2]] - a)) / 2;
    }

    Corner true_corner(int triangle, int vertex) const {
        const auto [b, c] = level_.others(triangle, vertex);
        const Vec3 &x = level_.positions[vertex], &y = level_.positions[b],
                   &z = level_.positions[c];
        // Lengthening every side a little rounds slivers, which would lock their vertices.
        const double mass = level_.masses[triangle], extra = 0.2 * mass, share = mass * to_sphere_;
        const double ab = norm2(x - y) + extra, ac = norm2(x - z) + extra,
                     bc = norm2(y - z) + extra;
        const double scale = 0.25 / std::sqrt(4 * ab * ac - (ab + ac - bc) * (ab + ac - bc));
        return {b,    c, scale * (ac + bc - ab), scale * (ab + bc - ac), scale * (ab + ac - bc),
                share};
    }

    Corner tuned_corner(int triangle, int vertex) const {
        Corner corner = true_corner(triangle, vertex);
        const Tuning &a = tunings_[vertex], &b = tunings_[corner.b], &c = tunings_[corner.c];
        const double weight = (a.weight + b.weight + c.weight) / 3;
        corner.to_b *= weight, corner.to_c *= weight, corner.across *= weight;
        corner.share *= (a.share + b.share + c.share) / 3;
        return corner;
    }

    Level level_;
    Anchor anchor_;
    Balance balance_;
    std::vector<Tuning> tunings_;
    double to_sphere_;
    std::vector<Sweep> sweeps_;
};

// How often every vertex moves: at the last stage, and at most.
struct Sweeps {
    double finest, most;
};

std::vector<Vec3> embed(std::span<const Vec3> vertices, std::span<const Triangle> triangles,
                        std::vector<Vec3> draft, Sweeps sweeps, Job& job) {
    std::vector<Level> levels = coarsen(vertices, triangles, std::move(draft), job);
    Embedding embedding(levels.back());
    const auto all = double(vertices.size());
    for (; !levels.empty(); levels.pop_back()) {
        const double size = levels.back().size();
        const bool ends_stage = levels.back().ends_stage;
        if (size > 4) embedding.refine(std::move(levels.back()), job);
        if (!ends_stage) continue;
        // Coarse stages are cheap and settle the layout, so they get more sweeps.
        const double count = sweeps.finest * std::pow(std::max(all, 2e4) / size, 0.7);
        embedding.relax(int(std::min(count, sweeps.most)), size / all, job);
        // With fewer vertices, flat triangles are a poor measure of the sphere.
        if (100 < size && size < all) embedding.retune(job);
    }
    return std::move(embedding.points);
}

}  // namespace

std::vector<Vec3> map_equal_area(std::span<const Vec3> vertices,
                                 std::span<const Triangle> triangles, Job& job) {
    // A draft nearly doubles the time. It pays where there is room for a large inner chamber.
    if (vertices.size() < kFewestForDraft) return embed(vertices, triangles, {}, {7, 250}, job);
    return embed(vertices, triangles, embed(vertices, triangles, {}, {3, 600}, job), {6, 600}, job);
}

}  // namespace molpeel::maps
