#include "solvent/solvent.hpp"

#include <utility>

namespace molpeel {
namespace {

// A probe of no size rolls along the creases between atoms.
std::vector<CircularArc> paths_of(const Faces& faces) {
    std::vector<CircularArc> paths;
    const auto add = [&](const auto& rows) {
        paths.reserve(rows.size());
        for (const auto& row : rows) paths.push_back(arc_of(row));
    };
    if (faces.probe > 0) {
        add(faces.saddles);
    } else {
        add(faces.arcs);
    }
    return paths;
}

std::vector<Pair> atoms_of_paths(const Faces& faces) {
    std::vector<Pair> pairs;
    for (const Faces::Saddle& saddle : faces.saddles) pairs.push_back(saddle.atoms);
    if (faces.probe > 0) return pairs;
    for (const Faces::Arc& arc : faces.arcs) {
        pairs.push_back({faces.convex[arc.faces[0]].atom, faces.convex[arc.faces[1]].atom});
    }
    return pairs;
}

}  // namespace

Solvent::Solvent(Job& job, const Faces& faces, std::vector<Ball> expanded_atoms, bool with_cavities)
    : probe(faces.probe),
      expanded(std::move(expanded_atoms)),
      exposed(expanded.size()),
      paths(paths_of(faces)),
      path_atoms(atoms_of_paths(faces)),
      has_cavities(with_cavities),
      borders(expanded.size(), paths, path_atoms) {
    for (const Faces::Convex& face : faces.convex) exposed[face.atom] = true;
    std::vector<Ball> bounds(paths.size());
    std::ranges::transform(paths, bounds.begin(), &CircularArc::bounds);
    job.for_each_block("indexing the faces", 2, 1, [&](const Block& block) {
        if (block.index == 0) atom_tree = BallTree(expanded);
        if (block.index == 1) path_tree = BallTree(bounds);
    });
}

bool Solvent::surface_may_meet(const Ball& ball) const {
    const auto near = [&](double distance, double radius) {
        return std::abs(distance - radius) <= ball.radius + tie;
    };
    const auto convex = [&](std::int32_t k) {
        return exposed[k] &&
               near(norm(expanded[k].centre - ball.centre), expanded[k].radius - probe);
    };
    const auto reentrant = [&](std::int32_t k) {
        return near(std::sqrt(paths[k].reach(ball.centre).distance2), probe);
    };
    return atom_tree.any(ball, convex) ||
           path_tree.any({ball.centre, ball.radius + probe}, reentrant);
}

bool Solvent::faces_solvent(std::int32_t atom, const Vec3& point, double distance) const {
    if (!exposed[atom]) return false;
    const auto [centre, radius] = expanded[atom];
    const Vec3 out = distance > 0 ? (point - centre) / distance : Vec3{0, 0, 1};
    return in_patch(borders[atom], centre + radius * out);
}

}  // namespace molpeel
