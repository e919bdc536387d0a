#include "surface/describe.hpp"

#include "surface/measure.hpp"
#include "surface/torus.hpp"

namespace molpeel {
namespace {

class Describer {
  public:
    Faces tables;

    // Numbers every row first, so that threads can fill them in any order.
    Describer(const Surface& surface, std::span<const std::int32_t> rows)
        : surface_(surface),
          accessible_(*surface.accessible),
          balls_(surface.balls()),
          rows_(rows) {
        tables.probe = balls_.probe();
        const bool rolls = balls_.probe() > 0;
        int pairs = 0, concave = 0;
        for (const ProbeArc& arc : accessible_.arcs) {
            pair_of_arc_.push_back(arc.atom < arc.neighbour ? pairs++ : pair_of_arc_[arc.twin]);
        }
        int arcs = rolls ? 2 * pairs : pairs;
        for (int probe = 0; rolls && probe < int(accessible_.probes.size()); ++probe) {
            first_concave_.push_back(concave);
            first_arc_.push_back(arcs);
            const auto faces = cut_faces(probe);
            concave += faces.empty() ? 1 : int(faces.size());
            arcs += faces.empty() ? 3 : 0;
            for (const ConcaveFace& face : faces) {
                arcs += int(std::ranges::count_if(arcs_of(face), is_listed));
            }
        }
        tables.convex.resize(accessible_.faces.size());
        tables.saddles.resize(rolls ? pairs : 0);
        tables.concave.resize(concave);
        tables.arcs.resize(arcs);
    }

    int probes() const { return int(first_concave_.size()); }

    void add_convex(int index) {
        const AccessibleFace& face = accessible_.faces[index];
        tables.convex[index] = {row(face.atom), balls_.centre(face.atom) + balls_.origin(),
                                balls_.atom_radius(face.atom), convex_measure(balls_, face).convex};
        for (int k = face.first_arc; k < face.first_arc + face.arcs; ++k) add_contact(k);
    }

    void add_concave(int index) {
        const Probe& probe = accessible_.probes[index];
        int face = first_concave_[index], place = first_arc_[index];
        const auto add_face = [&](const Patch& patch) {
            const auto [a, b, c] = probe.atoms;
            tables.concave[face++] = {{row(a), row(b), row(c)},
                                      probe.centre + balls_.origin(),
                                      concave_measure(surface_, index, patch).concave};
        };
        const auto add_arc = [&](const Cap<double>& cap, const Vec3& end, double sweep, int across,
                                 bool crease) {
            tables.arcs[place++] = circle(probe.centre, balls_.probe(), cap, end, sweep,
                                          concave_number(face), across, crease);
        };
        if (!surface_.cut.has(index)) {
            const auto corners = contacts(balls_, probe);
            for (int side = 0; side < 3; ++side) {
                const Vec3 &from = corners[side], &to = corners[(side + 1) % 3];
                add_arc(side_cap(balls_, probe, probe.centre, side), to,
                        angle_of(norm(cross(from, to)), dot(from, to)),
                        saddle_number(probe.arcs[side]), false);
            }
            add_face(uncut_patch(balls_, probe));
        }
        for (const ConcaveFace& part : cut_faces(index)) {
            for (const ConcaveArc& arc : arcs_of(part)) {
                if (!is_listed(arc)) continue;
                const int across = is_side(arc.label)
                                       ? saddle_number(probe.arcs[side_of(arc.label)])
                                       : number_of_twin(arc);
                add_arc(arc.cap, surface_.cut.arcs[arc.next].start, arc.sweep, across,
                        !is_side(arc.label));
            }
            add_face(part);
        }
    }

  private:
    // A crease is listed once, by the first of its probes.
    static bool is_listed(const ConcaveArc& arc) {
        return is_side(arc.label) || arc.probe < arc.label;
    }
    std::span<const ConcaveFace> cut_faces(int probe) const {
        const auto& first = surface_.cut.first_face;
        return std::span(surface_.cut.faces).subspan(first[probe], first[probe + 1] - first[probe]);
    }
    std::span<const ConcaveArc> arcs_of(const ConcaveFace& face) const {
        return std::span(surface_.cut.arcs).subspan(face.first_arc, face.arcs);
    }
    int row(int atom) const { return rows_.empty() ? balls_.row(atom) : rows_[balls_.row(atom)]; }
    int saddle_number(int arc) const { return int(tables.convex.size()) + pair_of_arc_[arc]; }
    int concave_number(int face) const {
        return int(tables.convex.size() + tables.saddles.size()) + face;
    }
    int number_of_twin(const ConcaveArc& arc) const {
        const int within = surface_.cut.arcs[arc.twin].face - surface_.cut.first_face[arc.label];
        return concave_number(first_concave_[arc.label] + within);
    }

    // Contours run clockwise and the tables anticlockwise, so a row starts at its arc's end.
    Faces::Arc circle(const Vec3& centre, double radius, const Cap<double>& cap, const Vec3& end,
                      double sweep, int face, int across, bool crease) const {
        const Vec3 spoke = end - dot(end, cap.axis) * cap.axis;
        return {{face, across},
                centre + radius * cap.height * cap.axis + balls_.origin(),
                cap.axis,
                radius * std::sqrt(std::max(0.0, 1 - cap.height * cap.height)),
                norm2(spoke) > 0 ? unit(spoke) : perpendicular(cap.axis),
                sweep,
                crease};
    }

    void add_contact(int index) {
        const ProbeArc &arc = accessible_.arcs[index], &twin = accessible_.arcs[arc.twin];
        const bool first = arc.atom < arc.neighbour, rolls = balls_.probe() > 0;
        if (!first && !rolls) return;
        const Torus torus(balls_, arc.atom, arc.neighbour);
        const Vec3 end = torus.outward(accessible_, accessible_.arcs[arc.next]);
        const int pair = pair_of_arc_[index];
        tables.arcs[rolls ? 2 * pair + !first : pair] =
            circle(balls_.centre(arc.atom), balls_.atom_radius(arc.atom),
                   {torus.axis, -torus.near.sine}, end, arc.sweep, accessible_.face_of_arc(index),
                   rolls ? saddle_number(index) : accessible_.face_of_arc(arc.twin), !rolls);
        if (!first || !rolls) return;
        const double area = half_saddle_measure(accessible_, arc).saddle +
                            half_saddle_measure(accessible_, twin).saddle;
        tables.saddles[pair] = {{row(arc.atom), row(arc.neighbour)},
                                torus.centre + balls_.origin(),
                                torus.axis,
                                torus.radius,
                                end,
                                arc.sweep,
                                torus.cusps,
                                area};
    }

    const Surface& surface_;
    const Accessible& accessible_;
    const Balls& balls_;
    std::span<const std::int32_t> rows_;
    std::vector<int> pair_of_arc_, first_concave_, first_arc_;
};

}  // namespace

Faces describe(const Surface& surface, std::span<const std::int32_t> rows, Job& job) {
    if (surface.cut.kept == Keep::faces) return describe(with_arcs(surface, job), rows, job);
    Describer describer(surface, rows);
    job.for_each_block("faces", surface.accessible->faces.size(), 256, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) describer.add_convex(int(k));
    });
    job.for_each_block("faces", describer.probes(), 512, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) describer.add_concave(int(k));
    });
    return std::move(describer.tables);
}

}  // namespace molpeel
