#include "lattice/marcher.hpp"

#include <bit>
#include <limits>
#include <memory>
#include <tuple>

#include "lattice/tetrahedra.hpp"
#include "numeric/vectorised.hpp"

namespace molpeel::lattice {
namespace {

constexpr std::size_t bricks_per_block = 4;

// A cell whose sites are not all on one side.
struct CutCell {
    std::uint16_t number, solid, tetrahedra;
};

struct Brick {
    Samples samples;
    std::array<Brick*, 8> next;  // By corner: itself, then the bricks beyond it; null if absent.
    std::vector<CutCell> cut;
    std::array<std::uint16_t, brick_cells> crossed_edges{}, vertices_before{};
    std::size_t first_vertex = 0, vertex_count = 0, first_triangle = 0, triangle_count = 0;

    // The brick that holds a cell which may lie just beyond this one, and the cell's place there.
    std::pair<Brick*, Cell> holder(const Cell& c) const {
        constexpr int last = brick_side - 1;
        return {next[(c.x > last) + 2 * (c.y > last) + 4 * (c.z > last)],
                {c.x & last, c.y & last, c.z & last}};
    }

    float value(const Site& site) const {
        const auto [brick, cell] = holder(site.cell);
        return brick->samples[{cell, site.centred}];
    }
};

// Cells are numbered along a Morton curve.
constexpr int spread(int x) { return (x & 1) | (x & 2) << 2 | (x & 4) << 4; }
constexpr int gather(int n) { return (n & 1) | (n >> 2 & 2) | (n >> 4 & 4); }
int number_of(const Cell& c) { return spread(c.x) | spread(c.y) << 1 | spread(c.z) << 2; }
Cell cell_of(int number) { return {gather(number), gather(number >> 1), gather(number >> 2)}; }

Site shifted(const Site& site, const Cell& by) { return {site.cell + by, site.centred}; }

bool before(const Cell& a, const Cell& b) {
    return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
}

// Finds the cut cells, and counts their vertices and triangles.
// A site in an absent brick is far from the surface, on a side unknown.
void survey(Brick& brick, const Tetrahedra& tetrahedra) {
    constexpr int side = brick_side + 1, unknown_bit = 1 << 16;
    const auto slot = [](const Site& s) {
        return 2 * ((s.cell.x * side + s.cell.y) * side + s.cell.z) + s.centred;
    };
    std::array<unsigned, 2 * side * side * side> labels;
    for (int x = 0; x < side; ++x) {
        for (int y = 0; y < side; ++y) {
            for (const int z : {0, brick_side}) {
                const auto [owner, cell] = brick.holder({x, y, z});
                const float* values = owner ? &owner->samples[{cell, 0}] : nullptr;
                unsigned* row = &labels[slot({{x, y, z}, 0})];
                for (int k = 0; k < (z ? 2 : 2 * brick_side); ++k)
                    row[k] = values ? values[k] > 0 : unknown_bit;
            }
        }
    }
    for (int number = 0; number < brick_cells; ++number) {
        const unsigned* label = &labels[slot({cell_of(number), 0})];
        unsigned both = 0;
        for (int k = 0; k < cell_sites; ++k) both |= label[slot(site_of_cell[k])] << k;
        const auto solid = std::uint16_t(both % unknown_bit);
        const Parts &parts = tetrahedra.parts(solid),
                    &unknown = tetrahedra.parts(both / unknown_bit);
        const std::uint16_t edges = parts.edges_cut & ~unknown.edges_touched;
        const std::uint16_t cut = parts.tetrahedra_cut & ~unknown.tetrahedra_touched;
        if (!edges && !cut) continue;
        brick.cut.push_back({std::uint16_t(number), solid, cut});
        brick.crossed_edges[number] = edges;
        brick.vertices_before[number] = std::uint16_t(brick.vertex_count);
        brick.vertex_count += std::popcount(edges);
        brick.triangle_count +=
            std::popcount(cut) + std::popcount<unsigned>(cut & parts.tetrahedra_halved);
    }
}

void list_crossings(const Brick& brick, const Cell& origin, std::vector<Crossing>& crossings) {
    crossings.clear();
    for (const CutCell& cut : brick.cut) {
        const Cell cell = cell_of(cut.number);
        for (unsigned edges = brick.crossed_edges[cut.number]; edges; edges &= edges - 1) {
            auto [a, b] = edge_of_cell[std::countr_zero(edges)];
            if (cut.solid >> b & 1) std::swap(a, b);
            const Site inner = shifted(site_of_cell[a], cell),
                       outer = shifted(site_of_cell[b], cell);
            crossings.push_back({origin + cell, shifted(inner, origin), shifted(outer, origin),
                                 brick.value(inner), brick.value(outer)});
        }
    }
}

void connect(const Brick& brick, const Tetrahedra& tetrahedra, const Vec3* at, Triangle* out) {
    for (const CutCell& cut : brick.cut) {
        std::size_t first[8] = {};
        unsigned crossed[8] = {};
        for (int corner = 0; corner < 8; ++corner) {
            const auto [owner, cell] =
                brick.holder(cell_of(cut.number) + site_of_cell[corner].cell);
            if (!owner) continue;
            first[corner] = owner->first_vertex + owner->vertices_before[number_of(cell)];
            crossed[corner] = owner->crossed_edges[number_of(cell)];
        }
        for (unsigned left = cut.tetrahedra; left; left &= left - 1) {
            const Polygon& polygon = tetrahedra.polygon(std::countr_zero(left), cut.solid);
            std::int32_t v[4] = {};
            for (int k = 0; k < polygon.size; ++k) {
                const auto [corner, edge] = polygon.edges[k];
                v[k] = std::int32_t(first[corner] + std::popcount(crossed[corner] % (1u << edge)));
            }
            if (polygon.size == 3) {
                *out++ = {v[0], v[1], v[2]};
                continue;
            }
            const int k = norm2(at[v[0]] - at[v[2]]) > norm2(at[v[1]] - at[v[3]]);
            *out++ = {v[k], v[k + 1], v[k + 2]};
            *out++ = {v[k], v[k + 2], v[(k + 3) % 4]};
        }
    }
}

}  // namespace

Buffer<Triangle> march(Job& job, std::vector<Cell> origins, Field& field) {
    static const Tetrahedra tetrahedra;
    std::sort(origins.begin(), origins.end(), before);
    std::vector<std::unique_ptr<Brick>> bricks(origins.size());
    const auto for_each_brick = [&](const char* stage, auto work) {
        job.for_each_block(stage, bricks.size(), bricks_per_block, [&](const Block& block) {
            for (std::size_t b = block.begin; b < block.end; ++b) work(b, block.thread);
        });
    };

    for_each_brick("sampling the lattice", [&](std::size_t b, int thread) {
        bricks[b] = std::make_unique<Brick>();
        field.sample(origins[b], bricks[b]->samples, thread);
    });
    for_each_brick("finding cut edges", [&](std::size_t b, int) {
        for (int corner = 0; corner < 8; ++corner) {
            const Cell wanted = origins[b] + brick_side * site_of_cell[corner].cell;
            const auto found = std::lower_bound(origins.begin(), origins.end(), wanted, before);
            const bool listed = found != origins.end() && *found == wanted;
            bricks[b]->next[corner] = listed ? bricks[found - origins.begin()].get() : nullptr;
        }
        vectorised([&] { survey(*bricks[b], tetrahedra); });
    });

    std::size_t vertex_count = 0, triangle_count = 0;
    for (const auto& brick : bricks) {
        brick->first_vertex = std::exchange(vertex_count, vertex_count + brick->vertex_count);
        brick->first_triangle =
            std::exchange(triangle_count, triangle_count + brick->triangle_count);
    }
    if (triangle_count > std::size_t(std::numeric_limits<std::int32_t>::max())) {
        throw InputError("the mesh would have over two billion triangles; use a larger spacing");
    }
    const Vec3* vertices = field.make_room(vertex_count);
    std::vector<std::vector<Crossing>> crossings(job.threads());
    for_each_brick("placing vertices", [&](std::size_t b, int thread) {
        if (!bricks[b]->vertex_count) return;
        list_crossings(*bricks[b], origins[b], crossings[thread]);
        field.place(origins[b], crossings[thread], bricks[b]->first_vertex, thread);
    });

    Buffer<Triangle> triangles(triangle_count);
    for_each_brick("joining triangles", [&](std::size_t b, int) {
        Triangle* out = triangles.data() + bricks[b]->first_triangle;
        vectorised([&] { connect(*bricks[b], tetrahedra, vertices, out); });
    });
    return triangles;
}

}  // namespace molpeel::lattice
