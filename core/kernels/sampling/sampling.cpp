#include "sampling/sampling.hpp"

#include "sampling/dots.hpp"
#include "sampling/wires.hpp"

namespace molpeel::sampling {
namespace {

Samples joined(std::vector<Wires>& parts) {
    Samples all;
    std::size_t count = 0;
    for (const Wires& part : parts) count += part.points.size();
    all.points.reserve(count);
    all.normals.reserve(count);
    all.atoms.reserve(count);
    all.kinds.reserve(count);
    for (Wires& part : parts) {
        const auto first = std::int32_t(all.points.size());
        for (const auto& [a, b] : part.segments) all.segments.push_back({first + a, first + b});
        for (const auto& [point, normal, atom, kind] : part.points) {
            all.points.push_back(point);
            all.normals.push_back(normal);
            all.atoms.push_back(atom);
            all.kinds.push_back(kind);
        }
        part = {};
    }
    return all;
}

// Calls draw(face, wires) for each face that is wanted.
template <class Draw>
Samples draw_faces(Job& job, const char* stage, const Faces& faces, std::span<const Ball> atoms,
                   std::span<const bool> chosen, Draw draw) {
    constexpr std::size_t faces_per_block = 128;
    const FaceShapes shapes(faces, atoms);
    const auto is_chosen = [&](std::int32_t atom) { return chosen.empty() || chosen[atom]; };
    std::vector<Wires> parts(block_count(faces.size(), faces_per_block));
    job.for_each_block(stage, faces.size(), faces_per_block, [&](const Block& block) {
        for (std::size_t face = block.begin; face < block.end; ++face) {
            shapes.visit(face, [&](const auto& shape) {
                if (std::ranges::any_of(shape.atoms, is_chosen)) draw(shape, parts[block.index]);
            });
        }
    });
    return joined(parts);
}

}  // namespace

Samples dots(Job& job, const Faces& faces, std::span<const Ball> atoms,
             std::span<const bool> chosen, double density) {
    return draw_faces(
        job, "spreading dots", faces, atoms, chosen,
        [=](const auto& face, Wires& out) { spread_dots(face, density, out.points); });
}

Samples wires(Job& job, const Faces& faces, std::span<const Ball> atoms,
              std::span<const bool> chosen, double spacing) {
    return draw_faces(job, "drawing wires", faces, atoms, chosen,
                      [=](const auto& face, Wires& out) { draw_wires(face, spacing, out); });
}

}  // namespace molpeel::sampling
