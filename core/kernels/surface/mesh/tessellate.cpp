#include "surface/mesh/tessellate.hpp"

#include "surface/mesh/patches.hpp"
#include "surface/mesh/saddles.hpp"
#include "surface/mesh/spheres.hpp"
#include "surface/mesh/weld.hpp"

namespace molpeel {
namespace {

// What a block of spherical faces adds to the mesh. Its own vertices are numbered from `base`.
struct Addition {
    Buffer<Vertex> vertices;
    Buffer<Triangle> triangles;
    FaceKind kind;
};

class Tessellator {
  public:
    Tessellator(const Surface& surface, double density, Job& job)
        : surface_(surface),
          accessible_(*surface.accessible),
          balls_(surface.balls()),
          spacing_(density),
          job_(job),
          workspaces_(job.threads()) {
        mesh_.has_bodies = !accessible_.bodies.empty();
    }

    // Room for the whole mesh, so that it need not move as it grows. Untouched room costs nothing.
    void reserve(double vertices) {
        mesh_.resize(std::size_t(vertices), std::size_t(2 * vertices));
    }

    Mesh union_of_balls() {
        const AtomSpheres atoms(accessible_, true);
        const Creases creases(atoms, accessible_.arcs.size(), 0, spacing_, job_);
        mesh_.resize(creases.end(), 0);
        creases.write(mesh_, job_);
        add_convex_faces(atoms, [&](int arc) { return creases.rim(arc, creases.start(arc)); });
        return finished();
    }

    Mesh excluded_surface() {
        Saddles saddles(accessible_, spacing_, job_);
        const ProbeSpheres probes(surface_);
        const Creases creases(probes, surface_.cut.arcs.size(), saddles.vertex_count(), spacing_,
                              job_);
        mesh_.resize(creases.end(), saddles.triangle_count());
        saddles.write(mesh_, job_);
        creases.write(mesh_, job_);
        add_convex_faces(AtomSpheres(accessible_, false),
                         [&](int arc) { return saddles.contact(arc); });
        add_faces(FaceKind::concave, accessible_.probes.size(), probes,
                  [&](int probe, SpherePatches& patches) {
                      describe_concave_faces(probe, probes, saddles, creases, patches);
                  });
        return finished();
    }

  private:
    // describe(k, patches) adds those of face or probe k.
    template <class Spheres, class Describe>
    void add_faces(FaceKind kind, std::size_t count, const Spheres& spheres, Describe describe) {
        const std::size_t block_size = spacing_.faces_per_block(128);
        const std::size_t first = additions_.size();
        additions_.resize(first + block_count(count, block_size));
        job_.for_each_block("meshing spheres", count, block_size, [&](Block block) {
            SpherePatches& patches = workspaces_[block.thread];
            patches.clear();
            for (auto k = block.begin; k < block.end; ++k) describe(int(k), patches);
            Addition addition{{}, patches.triangulate(mesh_.positions), kind};
            addition.vertices.reserve(patches.new_vertices().size());
            for (const auto& [direction, face] : patches.new_vertices()) {
                addition.vertices.push_back(spheres.on_face(face, direction));
            }
            additions_[first + block.index] = std::move(addition);
        });
    }

    SpherePatches::Shape shape(int face, const Vec3& centre, double radius, bool concave) const {
        return {face, centre, spacing_.gap(radius, concave), 1e3 * balls_.grain() / radius};
    }

    template <class RimOf>
    void add_convex_faces(const AtomSpheres& atoms, RimOf rim_of) {
        const auto describe = [&](int index, SpherePatches& patches) {
            const AccessibleFace& face = accessible_.faces[index];
            patches.add_patch(
                shape(index, atoms.centre(face.atom), atoms.radius(face.atom), false));
            for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
                const ProbeArc& arc = accessible_.arcs[k];
                patches.add_arc(balls_.cap(arc.atom, arc.neighbour), arc.neighbour, arc.before,
                                rim_of(k), arc.next <= k);
            }
        };
        add_faces(FaceKind::convex, accessible_.faces.size(), atoms, describe);
    }

    // The rims of a probe's face belong to three atoms, and lie far apart in memory.
    void prefetch_for(int index, const Saddles& saddles) const {
        if (index >= int(accessible_.probes.size())) return;
        for (const int arc : accessible_.probes[index].arcs) prefetch(&saddles.profile(arc));
        const CutProbes& cut = surface_.cut;
        if (!cut.has(index)) return;
        const ConcaveFace& face = cut.faces[cut.first_face[index]];
        for (const ConcaveArc& arc : std::span(cut.arcs).subspan(face.first_arc, face.arcs)) {
            prefetch(&arc.label), prefetch(&arc.cap.height);
        }
    }

    void describe_concave_faces(int index, const ProbeSpheres& probes, const Saddles& saddles,
                                const Creases<ProbeSpheres>& creases,
                                SpherePatches& patches) const {
        const Probe& probe = accessible_.probes[index];
        const CutProbes& cut = surface_.cut;
        prefetch_for(index + 16, saddles);
        const SpherePatches::Shape sphere =
            shape(index, probes.centre(index), balls_.probe(), true);
        if (!cut.has(index)) {
            patches.add_patch(sphere);
            for (int side = 0; side < 3; ++side) {
                patches.add_arc(side_cap(balls_, probe, probe.centre, side), side_label(side),
                                side_label((side + 2) % 3), saddles.profile(probe.arcs[side]),
                                side == 2);
            }
        }
        const auto rim_of = [&](int k) -> Rim {
            const ConcaveArc& arc = cut.arcs[k];
            if (is_side(arc.label)) {
                const int side = probe.arcs[side_of(arc.label)];
                return is_side(arc.before) ? saddles.profile(side) : saddles.from_cusp(side);
            }
            if (!is_side(arc.before)) return creases.rim(k, creases.start(k));
            return creases.rim(k, saddles.cusp(probe.arcs[side_of(arc.before)]));
        };
        for (int number = cut.first_face[index]; number < cut.first_face[index + 1]; ++number) {
            const ConcaveFace& face = cut.faces[number];
            patches.add_patch(sphere);
            for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
                const ConcaveArc& arc = cut.arcs[k];
                patches.add_arc(arc.cap, arc.label, arc.before, rim_of(k), arc.next <= k);
            }
        }
    }

    Mesh finished() {
        const int base = mesh_.vertex_count();
        std::vector<std::array<int, 2>> starts{{base, int(mesh_.triangles.size())}};
        for (const Addition& addition : additions_) {
            starts.push_back({starts.back()[0] + int(addition.vertices.size()),
                              starts.back()[1] + int(addition.triangles.size())});
        }
        mesh_.resize(starts.back()[0], starts.back()[1]);
        job_.for_each_block("joining faces", additions_.size(), 4, [&](Block block) {
            for (auto k = block.begin; k < block.end; ++k) {
                const Addition addition = std::move(additions_[k]);
                auto [vertex, triangle] = starts[k];
                const bool from_inside = addition.kind == FaceKind::concave;
                const auto renumbered = [=, shift = vertex - base](Triangle corners) {
                    for (int& corner : corners) corner += corner < base ? 0 : shift;
                    if (from_inside) std::swap(corners[1], corners[2]);
                    return corners;
                };
                std::ranges::transform(addition.triangles, mesh_.triangles.data() + triangle,
                                       renumbered);
                std::fill_n(mesh_.kinds.data() + triangle, addition.triangles.size(),
                            addition.kind);
                for (const Vertex& added : addition.vertices) mesh_.set_vertex(vertex++, added);
            }
        });
        double shortest = 1e-4;
        for (const AccessibleFace& face : accessible_.faces) {
            shortest = std::min(shortest, balls_.atom_radius(face.atom) / 100);
        }
        weld(mesh_, shortest, job_);
        return std::move(mesh_);
    }

    const Surface& surface_;
    const Accessible& accessible_;
    const Balls& balls_;
    Spacing spacing_;
    Job& job_;
    std::vector<SpherePatches> workspaces_;
    std::vector<Addition> additions_;
    Mesh mesh_;
};

}  // namespace

Mesh tessellate(const Surface& surface, double density, double area, bool accessible, Job& job) {
    if (surface.cut.kept == Keep::faces && !accessible) {
        return tessellate(with_arcs(surface, job), density, area, accessible, job);
    }
    Tessellator tessellator(surface, density, job);
    tessellator.reserve(1.5 * density * area + 2.0 * double(surface.accessible->arcs.size()));
    return accessible || surface.balls().probe() == 0 ? tessellator.union_of_balls()
                                                      : tessellator.excluded_surface();
}

}  // namespace molpeel
