#include "surface/mesh/tessellate.hpp"

#include "surface/mesh/saddles.hpp"
#include "surface/mesh/sphere.hpp"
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
          meshers_(job.threads()) {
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
        add_convex_faces(atoms, [&](int arc, auto visit) {
            visit(creases.start(arc));
            creases.within(arc, visit);
        });
        return finished();
    }

    Mesh excluded_surface() {
        const Saddles saddles(accessible_, spacing_, job_);
        const ProbeSpheres probes(surface_);
        const Creases creases(probes, surface_.cut.arcs.size(), saddles.vertex_count(), spacing_,
                              job_);
        mesh_.resize(creases.end(), saddles.triangle_count());
        saddles.write(mesh_, job_);
        creases.write(mesh_, job_);
        add_convex_faces(AtomSpheres(accessible_, false),
                         [&](int arc, auto visit) { saddles.along_contact(arc, visit); });
        add_faces(FaceKind::concave, accessible_.probes.size(),
                  [&](int probe, SphereMesher& mesher, Addition& addition) {
                      add_concave_faces(probe, probes, saddles, creases, mesher, addition);
                  });
        return finished();
    }

  private:
    struct alignas(128) Mesher : SphereMesher {};

    template <class Add>
    void add_faces(FaceKind kind, std::size_t count, Add add) {
        const std::size_t block_size = spacing_.faces_per_block(128);
        const std::size_t first = additions_.size();
        additions_.resize(first + block_count(count, block_size));
        job_.for_each_block("meshing spheres", count, block_size, [&](Block block) {
            Addition addition{{}, {}, kind};
            addition.vertices.reserve(4 * block_size);
            addition.triangles.reserve(16 * block_size);
            for (auto k = block.begin; k < block.end; ++k) {
                add(int(k), meshers_[block.thread], addition);
            }
            additions_[first + block.index] = std::move(addition);
        });
    }

    auto point_adder(SphereMesher& mesher, const Vec3& centre) const {
        return [this, &mesher, centre](int vertex) {
            const Vec3 offset = mesh_.positions[vertex] - centre;
            mesher.add_point(vertex, offset / (norm(offset) + 1e-100));
        };
    }

    template <class Along>
    void add_convex_faces(const AtomSpheres& atoms, Along along) {
        const auto add = [&](int index, SphereMesher& mesher, Addition& addition) {
            const AccessibleFace& face = accessible_.faces[index];
            mesher.clear();
            for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
                const ProbeArc& arc = accessible_.arcs[k];
                mesher.add_arc(balls_.cap(arc.atom, arc.neighbour), arc.neighbour, arc.before);
                along(k, point_adder(mesher, atoms.centre(face.atom)));
                if (arc.next <= k) mesher.close_cycle();
            }
            fill(mesher, atoms.radius(face.atom), addition,
                 [&](const Vec3& direction) { return atoms.on_face(index, direction); });
        };
        add_faces(FaceKind::convex, accessible_.faces.size(), add);
    }

    void add_concave_faces(int index, const ProbeSpheres& probes, const Saddles& saddles,
                           const Creases<ProbeSpheres>& creases, SphereMesher& mesher,
                           Addition& addition) const {
        const Probe& probe = accessible_.probes[index];
        const CutProbes& cut = surface_.cut;
        const auto add_point = point_adder(mesher, probes.centre(index));
        const auto vertex = [&](const Vec3& direction) { return probes.on_face(index, direction); };
        if (!cut.has(index)) {
            mesher.clear();
            for (int side = 0; side < 3; ++side) {
                mesher.add_arc(side_cap(balls_, probe, probe.centre, side), side_label(side),
                               side_label((side + 2) % 3));
                saddles.along_profile(probe.arcs[side], add_point);
            }
            mesher.close_cycle();
            fill(mesher, balls_.probe(), addition, vertex);
        }
        for (int number = cut.first_face[index]; number < cut.first_face[index + 1]; ++number) {
            const ConcaveFace& face = cut.faces[number];
            mesher.clear();
            for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) {
                const ConcaveArc& arc = cut.arcs[k];
                mesher.add_arc(arc.cap, arc.label, arc.before);
                if (!is_side(arc.label)) {
                    add_point(is_side(arc.before) ? saddles.cusp(probe.arcs[side_of(arc.before)])
                                                  : creases.start(k));
                    creases.within(k, add_point);
                } else if (is_side(arc.before)) {
                    saddles.along_profile(probe.arcs[side_of(arc.label)], add_point);
                } else {
                    saddles.from_cusp(probe.arcs[side_of(arc.label)], add_point);
                }
                if (arc.next <= k) mesher.close_cycle();
            }
            fill(mesher, balls_.probe(), addition, vertex);
        }
    }

    template <class MakeVertex>
    void fill(SphereMesher& mesher, double radius, Addition& addition, MakeVertex vertex) const {
        const bool from_inside = addition.kind == FaceKind::concave;
        mesher.triangulate(spacing_.gap(radius, from_inside), 1e3 * balls_.grain() / radius);
        const auto points = mesher.points();
        const int given = mesher.given_points();
        const int base = mesh_.vertex_count() + int(addition.vertices.size()) - given;
        for (const auto& point : points.subspan(given))
            addition.vertices.push_back(vertex(point.at));
        for (int k = given; k < int(points.size()); ++k) mesher.set_vertex(k, base + k);
        const int second = from_inside ? 2 : 1, third = 3 - second;
        for (const Triangle& t : mesher.triangles()) {
            addition.triangles.push_back(
                {points[t[0]].vertex, points[t[second]].vertex, points[t[third]].vertex});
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
                const auto renumbered = [base, shift = vertex - base](Triangle corners) {
                    for (int& corner : corners) corner += corner < base ? 0 : shift;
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
    std::vector<Mesher> meshers_;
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
