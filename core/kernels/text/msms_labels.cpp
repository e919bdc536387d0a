#include "text/msms_labels.hpp"

#include "mesh/half_edges.hpp"
#include "parallel/disjoint_sets.hpp"

namespace molpeel::text {
namespace {

constexpr std::array<int, 3> type_of_kind{1, 3, 2};  // MSMS counts contact, spherical, toric.
constexpr int on_an_edge = 2;

DisjointSets faces_of(std::span<const Triangle> triangles, std::span<const FaceKind> kinds,
                      std::span<const bool> creases, Job& job) {
    const HalfEdges edges(triangles, creases.size());
    DisjointSets faces(triangles.size());
    job.for_each_block("numbering faces", triangles.size(), 8192, [&](Block block) {
        for (int t = int(block.begin); t < int(block.end); ++t) {
            for (int k = 0; k < 3; ++k) {
                const int from = triangles[t][k], to = triangles[t][(k + 1) % 3];
                if (from > to || (creases[from] && creases[to])) continue;
                const int twin = edges.find(to, from, [](int) { return true; });
                if (twin >= 0 && kinds[twin / 3] == kinds[t]) faces.join(t, twin / 3);
            }
        }
    });
    return faces;
}

}  // namespace

MsmsLabels msms_labels(std::span<const Triangle> triangles, std::span<const FaceKind> kinds,
                       std::span<const int> atoms, std::span<const bool> creases, Job& job) {
    DisjointSets faces = faces_of(triangles, kinds, creases, job);
    MsmsLabels labels;
    labels.vertices.resize(atoms.size());
    labels.triangles.resize(triangles.size());
    for (std::size_t v = 0; v < atoms.size(); ++v) labels.vertices[v] = {0, atoms[v] + 1, 0};
    for (int t = 0, count = 0; t < int(triangles.size()); ++t) {
        const int first = faces.root(t), type = type_of_kind.at(std::size_t(kinds[t]));
        const int face = first == t ? ++count : labels.triangles[first].face;
        const auto [a, b, c] = triangles[t];
        labels.triangles[t] = {{a + 1, b + 1, c + 1}, type, face};
        for (const int corner : {a, b, c}) {
            MsmsLabels::OfVertex& vertex = labels.vertices[corner];
            const bool between = (vertex.face != 0) & (vertex.face != face);
            vertex.face = between ? -face : face;
            vertex.type = between ? on_an_edge : type;
        }
    }
    return labels;
}

}  // namespace molpeel::text
