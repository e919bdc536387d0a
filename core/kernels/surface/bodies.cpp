#include "surface/bodies.hpp"

#include "parallel/disjoint_sets.hpp"
#include "surface/torus.hpp"

namespace molpeel {
namespace {

// Rays run this way: along no row of a lattice, so they graze nothing.
const Vec3 up = unit(Vec3{0.5772156649, 0.3010299957, 0.7853981634});

// A closed, connected sheet of faces: the skin of a solid, or the wall of a cavity in one.
struct Shell {
    int first_atom;     // The volume's origin: near, so that a small one is not lost to rounding.
    double volume = 0;  // Negative for a wall.
    double bottom = infinity, top = -infinity;
    int top_atom = none;
    int body = none;
};

DisjointSets connected_faces(const Accessible& surface, Job& job) {
    DisjointSets sets(surface.faces.size());
    job.for_each_block("cavities", surface.faces.size(), 256, [&](Block block) {
        for (int index = int(block.begin); index < int(block.end); ++index) {
            const AccessibleFace& face = surface.faces[index];
            for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
                const int twin = surface.arcs[k].twin;
                if (twin < k) sets.join(index, surface.face_of_arc(twin));
            }
        }
    });
    return sets;
}

std::vector<Shell> shells_of(const Accessible& surface, std::vector<int>& shell_of_face, Job& job) {
    const Balls& balls = *surface.balls;
    DisjointSets sets = connected_faces(surface, job);
    std::vector<Shell> shells;
    shell_of_face.resize(surface.faces.size());
    for (int index = 0; index < int(surface.faces.size()); ++index) {
        const AccessibleFace& face = surface.faces[index];
        const int first = sets.root(index);
        if (first == index) shells.push_back({face.atom});
        shell_of_face[index] = first == index ? int(shells.size()) - 1 : shell_of_face[first];
        Shell& shell = shells[shell_of_face[index]];
        const Vec3 offset = balls.offset(shell.first_atom, face.atom);
        const double radius = balls.radius(face.atom), level = dot(up, balls.centre(face.atom));
        shell.volume +=
            radius * radius * (radius * face.solid_angle + dot(offset, face.moment)) / 3;
        shell.bottom = std::min(shell.bottom, level - radius);
        if (level + radius > shell.top) {
            shell.top = level + radius;
            shell.top_atom = face.atom;
        }
    }
    return shells;
}

// A skin encloses at least a whole ball, so rounding cannot confuse it with the smallest wall.
bool is_skin(const Shell& shell, const Balls& balls) {
    return shell.volume > 2 * std::pow(balls.radius(shell.top_atom), 3);
}

// The face that holds an exposed point of an atom: the one whose arc is nearest.
int face_at(const Accessible& surface, int atom, const Vec3& point) {
    int face = surface.first_face[atom];
    double least = infinity;
    for (int k = surface.first_arc[atom]; k < surface.first_arc[atom + 1]; ++k) {
        const ProbeArc& arc = surface.arcs[k];
        const Torus torus(*surface.balls, atom, arc.neighbour);
        const Vec3 start = torus.outward(surface, arc), ahead = cross(start, torus.axis);
        const Vec3 offset = point - torus.centre;
        const double angle = pi + angle_of(-dot(offset, ahead), -dot(offset, start));
        const double along = std::min(angle, arc.sweep);
        const Vec3 nearest = torus.radius * (std::cos(along) * start + std::sin(along) * ahead);
        if (norm2(offset - nearest) < least) {
            least = norm2(offset - nearest);
            face = surface.face_of_arc(k);
        }
    }
    return face;
}

// The first face that a ray from the top of a skin meets, or none.
int face_above(const Accessible& surface, const Shell& skin) {
    const Balls& balls = *surface.balls;
    const Vec3 start = balls.centre(skin.top_atom) + balls.radius(skin.top_atom) * up;
    double least = infinity;
    int atom = none;
    for (const AccessibleFace& face : surface.faces) {
        const Vec3 offset = balls.centre(face.atom) - start;
        const double along = dot(offset, up), radius = balls.radius(face.atom);
        const double half_chord2 = radius * radius - norm2(offset - along * up);
        if (along <= 0 || half_chord2 <= 0 || along - std::sqrt(half_chord2) >= least) continue;
        least = along - std::sqrt(half_chord2);
        atom = face.atom;
    }
    return atom == none ? none : face_at(surface, atom, start + least * up);
}

}  // namespace

std::vector<int> find_bodies(const Accessible& surface, Job& job) {
    std::vector<int> labels;
    std::vector<Shell> shells = shells_of(surface, labels, job);
    std::vector<Shell*> skins, walls;
    for (Shell& shell : shells) (is_skin(shell, *surface.balls) ? skins : walls).push_back(&shell);
    for (std::size_t k = 0; k < walls.size(); ++k) walls[k]->body = int(k) + 1;

    // A solid may float in a cavity. Its solvent is that of the first face above it, and going
    // from the top down, that face's body is known.
    std::ranges::stable_sort(skins, std::greater(), &Shell::top);
    std::ranges::sort(walls, {}, &Shell::volume);
    for (Shell*& skin : skins) {
        job.poll("cavities", double(&skin - skins.data()) / double(skins.size()));
        bool may_float = false;
        for (const Shell* wall : walls) {
            if (may_float || -wall->volume < skin->volume) break;
            may_float = wall->bottom < skin->bottom && skin->top < wall->top;
        }
        const int face = may_float ? face_above(surface, *skin) : none;
        skin->body = face == none ? outside : shells[labels[face]].body;
        if (skin->body == none) throw Inconsistent("a solid lies in no body of solvent");
    }
    for (int& label : labels) label = shells[label].body;
    return labels;
}

}  // namespace molpeel
