#include "lattice/solvent_field.hpp"

#include <bit>

namespace molpeel::lattice {
namespace {

class SolventField : public Field {
  public:
    SolventField(Job& job, const Solvent& solvent, const Frame& frame, int bisections,
                 SurfaceMesh& mesh)
        : frame_(frame),
          bisections_(bisections),
          mesh_(mesh),
          octants_(job.threads(), Octants(solvent, frame)) {}

    void sample(const Cell& brick, Samples& samples, int thread) override {
        octants_[thread].sample(brick, 2, [&](const Site& site, double depth) {
            samples[{site.cell - brick, site.centred}] =
                float(std::clamp(depth / frame_.spacing, -1.0, 1.0));
        });
    }

    const Vec3* make_room(std::size_t vertex_count) override {
        mesh_.resize(vertex_count);
        return mesh_.vertices.data();
    }

    void place(const Cell& brick, std::span<const Crossing> edges, std::size_t v,
               int thread) override {
        Octants& octants = octants_[thread];
        octants.enter(brick);
        Depth last;
        for (const Crossing& edge : edges) {
            const LocalSolvent& near = octants.of(edge.cell);
            const Vec3 outer = frame_.at(edge.outer.position());
            const Vec3 step = frame_.at(edge.inner.position()) - outer;
            const double guess = edge.outer_value / (edge.outer_value - edge.inner_value);
            SurfacePoint found = near.crossing(outer + step, outer, guess, last);
            const double t = bisections_ < 0 ? dot(found.point - outer, step) / norm2(step)
                                             : bisect(near, outer, step);
            // Vertices keep off the sites, where several would coincide.
            const double clearance = std::min(3e-5 / frame_.spacing, 0.1);
            found.point = outer + std::clamp(t, clearance, 1 - clearance) * step;
            mesh_.set(v++, found);
        }
    }

  private:
    double bisect(const LocalSolvent& near, const Vec3& outer, const Vec3& step) const {
        double t = 0.5, stride = 0.25;
        for (int k = 0; k < bisections_; ++k, stride /= 2) {
            t += near.depth_at(outer + t * step).value > 0 ? -stride : stride;
        }
        return t;
    }

    Frame frame_;
    int bisections_;
    SurfaceMesh& mesh_;
    std::vector<Octants> octants_;
};

// Halves the whole box again and again, keeping only the cubes near the surface.
std::vector<Cell> bricks_near_surface(Job& job, const Solvent& solvent, const Frame& frame,
                                      int cells) {
    std::vector<Cell> cubes{{0, 0, 0}};
    for (int side = int(std::bit_ceil(unsigned(cells))); side > brick_side; side /= 2) {
        std::vector<std::uint8_t> near(8 * cubes.size());
        const auto child = [&](std::size_t k) { return octant(cubes[k / 8], side, int(k % 8)); };
        job.for_each_block("finding the shell", near.size(), 256, [&](const Block& block) {
            for (std::size_t k = block.begin; k < block.end; ++k) {
                const auto [centre, radius] = frame.around(child(k), side / 2);
                near[k] = solvent.surface_may_meet({centre, radius + frame.spacing});
            }
        });
        std::vector<Cell> kept;
        for (std::size_t k = 0; k < near.size(); ++k) {
            if (near[k]) kept.push_back(child(k));
        }
        cubes = std::move(kept);
    }
    return cubes;
}

}  // namespace

SurfaceMesh march_solvent(Job& job, const Solvent& solvent, const Frame& frame, int cells,
                          int bisections) {
    SurfaceMesh mesh;
    SolventField field(job, solvent, frame, bisections, mesh);
    mesh.triangles = march(job, bricks_near_surface(job, solvent, frame, cells), field);
    return mesh;
}

void give_kinds_to_triangles(Job& job, SurfaceMesh& mesh) {
    Buffer<FaceKind> kinds(mesh.triangles.size());
    job.for_each_block("naming faces", kinds.size(), 1 << 16, [&](const Block& block) {
        for (std::size_t t = block.begin; t < block.end; ++t) {
            const auto corner = [&](int k) { return mesh.kinds[mesh.triangles[t][k]]; };
            const FaceKind a = corner(0), b = corner(1);
            kinds[t] = std::clamp(corner(2), std::min(a, b), std::max(a, b));
        }
    });
    mesh.kinds = std::move(kinds);
}

void fill_mask(Job& job, const Solvent& solvent, const Frame& frame, const Cell& shape, int sites,
               bool* mask) {
    const auto bricks = [](int cells) { return block_count(cells, brick_side); };
    const std::size_t rows = bricks(shape.y), columns = bricks(shape.z);
    std::vector<Octants> octants(job.threads(), Octants(solvent, frame));
    job.for_each_block(
        "filling the mask", bricks(shape.x) * rows * columns, 16, [&](const Block& block) {
            for (std::size_t b = block.begin; b < block.end; ++b) {
                const Cell brick{int(b / columns / rows), int(b / columns % rows),
                                 int(b % columns)};
                octants[block.thread].sample(
                    brick_side * brick, sites, [&](const Site& site, double depth) {
                        const auto [x, y, z] = site.cell;
                        if (x >= shape.x || y >= shape.y || z >= shape.z) return;
                        const std::size_t cell = (std::size_t(x) * shape.y + y) * shape.z + z;
                        mask[sites * cell + site.centred] = depth <= 0;
                    });
            }
        });
}

}  // namespace molpeel::lattice
