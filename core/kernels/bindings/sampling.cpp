#include "bindings/tables.hpp"
#include "parallel/buffer.hpp"
#include "sampling/dots.hpp"
#include "sampling/wires.hpp"

namespace molpeel::sampling {
namespace {

// Calls draw(face, wires) for each face with any area, and joins what it draws into arrays:
// points, normals, atoms, kinds and segments.
template <class Draw>
nb::tuple draw_faces(nb::handle tables, std::vector<Ball> balls, const char* stage, Draw draw) {
    const nb::object convex = tables.attr("convex"), saddle = tables.attr("saddle"),
                     concave = tables.attr("concave");
    std::vector<double> areas;
    for (const nb::object& table : {convex, saddle, concave}) {
        const auto more = column<double>(table, "area");
        areas.insert(areas.end(), more.begin(), more.end());
    }
    const auto arcs = arcs_of(tables.attr("arcs"));
    const Borders borders(areas.size(), arcs,
                          column<Pair, std::int32_t>(tables.attr("arcs"), "faces"));
    const Faces faces{nb::cast<double>(tables.attr("probe")),
                      std::move(balls),
                      column<std::int32_t>(convex, "atom"),
                      arcs_of(saddle),
                      column<Pair, std::int32_t>(saddle, "atoms"),
                      column<Vec3, double>(concave, "centre"),
                      column<std::array<std::int32_t, 3>, std::int32_t>(concave, "atoms"),
                      borders};

    constexpr std::size_t faces_per_block = 128;
    std::vector<Wires> parts(block_count(areas.size(), faces_per_block));
    Buffer<Vec3> points, normals;
    Buffer<std::int32_t> atoms;
    Buffer<FaceKind> kinds;
    Buffer<Pair> segments;
    run_job([&](Job& job) {
        job.for_each_block(stage, areas.size(), faces_per_block, [&](const Block& block) {
            for (std::size_t face = block.begin; face < block.end; ++face) {
                if (areas[face] <= 0) continue;
                faces.visit(face, [&](const auto& shape) { draw(shape, parts[block.index]); });
            }
        });
        std::size_t count = 0;
        for (const Wires& part : parts) count += part.marks.size();
        points.reserve(count), normals.reserve(count), atoms.reserve(count), kinds.reserve(count);
        for (Wires& part : parts) {
            const auto first = std::int32_t(points.size());
            for (const auto& [a, b] : part.segments) segments.push_back({first + a, first + b});
            for (const Mark& mark : part.marks) {
                points.push_back(mark.point), normals.push_back(mark.normal);
                atoms.push_back(mark.atom), kinds.push_back(mark.kind);
            }
            part = {};
        }
    });
    return nb::make_tuple(to_array<double>(std::move(points)), to_array<double>(std::move(normals)),
                          to_array<std::int32_t>(std::move(atoms)),
                          to_array<std::int8_t>(std::move(kinds)),
                          to_array<std::int32_t>(std::move(segments)));
}

nb::tuple dots(nb::handle faces, Rows<double, 3> centres, Column<double> radii, double density) {
    return draw_faces(faces, balls_of(centres, radii), "spreading dots",
                      [=](const auto& face, Wires& out) { spread_dots(face, density, out.marks); });
}

nb::tuple wires(nb::handle faces, Rows<double, 3> centres, Column<double> radii, double spacing) {
    return draw_faces(faces, balls_of(centres, radii), "drawing contours",
                      [=](const auto& face, Wires& out) { draw_wires(face, spacing, out); });
}

}  // namespace
}  // namespace molpeel::sampling

MOLPEEL_KERNEL(sampling, module) {
    module.doc() = "Dots and contour wires on the exact faces.";
    module.def("dots", &molpeel::sampling::dots);
    module.def("wires", &molpeel::sampling::wires);
}
