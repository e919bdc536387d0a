#include "surface/accessible.hpp"

#include "surface/tracer.hpp"

namespace molpeel {
namespace {

// How many of each thing come before a block's own.
struct Offsets {
    int faces, arcs, probes, touches;
};

// One thread's room for a block. A copy of it has none to spare.
struct alignas(128) Draft {
    Accessible part;

    Accessible& emptied() {
        part.faces.clear(), part.arcs.clear(), part.probes.clear(), part.touches.clear();
        return part;
    }
};

Offsets sizes(const Accessible& part) {
    return {int(part.faces.size()), int(part.arcs.size()), int(part.probes.size()),
            int(part.touches.size())};
}

// Of the three atoms that find a probe, the first keeps it.
void add_atom(const Balls& balls, int atom, const Outline& outline, const Tracer& tracer,
              Accessible& part) {
    const int base = int(part.arcs.size());
    for (const Patch& patch : outline.patches) {
        for (int k = patch.first_arc; k < patch.first_arc + patch.arcs; ++k) {
            const Outline::Arc& arc = outline.arcs[k];
            const bool keeps = atom < arc.label && atom < arc.before;
            part.arcs.push_back({atom, arc.label, arc.before, base + arc.next, none,
                                 keeps ? int(part.probes.size()) : none, arc.sweep});
            if (!keeps) continue;
            part.probes.push_back({balls.centre(atom) + balls.radius(atom) * arc.start,
                                   {atom, arc.label, arc.before},
                                   {base + k, none, none}});
            if (tracer.needed_precision()) note_touches(balls, tracer.neighbours(), part);
        }
        part.faces.push_back({patch, atom});
        part.faces.back().first_arc += base;
    }
}

void copy_part(const Accessible& part, Offsets at, Accessible& whole) {
    const Offsets base = at;
    for (AccessibleFace face : part.faces) {
        face.first_arc += base.arcs;
        whole.faces[at.faces++] = face;
    }
    for (ProbeArc arc : part.arcs) {
        arc.next += base.arcs;
        if (arc.probe != none) arc.probe += base.probes;
        whole.arcs[at.arcs++] = arc;
    }
    for (Probe probe : part.probes) {
        probe.arcs[0] += base.arcs;
        whole.probes[at.probes++] = probe;
    }
    for (const Touch& touch : part.touches) {
        whole.touches[at.touches++] = {touch.probe + base.probes, touch.atom};
    }
}

// Two circles meet at two points, and a contour turns from one onto the other at only one.
int find_arc(const Accessible& surface, int atom, int neighbour, int before) {
    const ProbeArc* arcs = surface.arcs.data();
    for (int k = surface.first_arc[atom]; k < surface.first_arc[atom + 1]; ++k) {
        if ((arcs[k].neighbour == neighbour) & (arcs[k].before == before)) return k;
    }
    throw Inconsistent("two atoms disagree about an arc");
}

// With the next, this is also the check that neighbours agree about every arc and corner.
void pair_arcs(Accessible& surface, Block block) {
    const Buffer<int> leading = chosen_in(block, [&](int k) { return surface.arcs[k].leads(); });
    for (const int index : leading) {
        prefetch(surface.arcs.data() + surface.first_arc[surface.arcs[index].neighbour]);
    }
    for (const int index : leading) {
        ProbeArc& arc = surface.arcs[index];
        const int after = arc.before == none ? none : surface.arcs[arc.next].neighbour;
        arc.twin = find_arc(surface, arc.neighbour, arc.atom, after);
        ProbeArc& twin = surface.arcs[arc.twin];
        if (arc.before != none && surface.arcs[twin.next].neighbour != arc.before) {
            throw Inconsistent("two atoms disagree about a probe");
        }
        twin.twin = index;
    }
}

void link_probes(Accessible& surface, Block block) {
    Buffer<ProbeArc>& arcs = surface.arcs;
    const auto twin_of = [&](std::size_t arc) {
        if (arcs[arc].twin == none) throw Inconsistent("two atoms disagree about an arc");
        return arcs[arc].twin;
    };
    for (auto k = block.begin; k < block.end; ++k) twin_of(k);
    for (const int first : chosen_in(block, [&](int k) { return arcs[k].keeps_probe(); })) {
        const int second = arcs[twin_of(first)].next, third = arcs[twin_of(second)].next;
        const int probe = arcs[first].probe;
        surface.probes[probe].arcs = {first, second, third};
        arcs[second].probe = arcs[third].probe = probe;
    }
}

}  // namespace

void note_touches(const Balls& balls, std::span<const int> neighbours, Accessible& part) {
    const Probe& probe = part.probes.back();
    for (const int atom : neighbours) {
        if (!balls.copies(atom) || atom == probe.atoms[1] || atom == probe.atoms[2]) continue;
        if (norm(probe.centre - balls.centre(atom)) - balls.radius(atom) < 100 * balls.grain()) {
            part.touches.push_back({int(part.probes.size()) - 1, atom});
        }
    }
}

Accessible accessible_surface(std::shared_ptr<const Balls> shared, Job& job) {
    const Balls& balls = *shared;
    Accessible whole;
    whole.balls = std::move(shared);
    whole.first_face.resize(balls.size() + 1);
    whole.first_arc.resize(balls.size() + 1);

    std::vector<Accessible> parts(block_count(balls.size(), atoms_per_block));
    std::vector<Tracer> tracers(job.threads(), Tracer(balls));
    std::vector<Draft> drafts(job.threads());
    job.for_each_block("contours", balls.size(), atoms_per_block, [&](Block block) {
        Accessible& part = drafts[block.thread].emptied();
        Tracer& tracer = tracers[block.thread];
        const auto distinct = [&](int atom) { return balls.copies(atom) > 0; };
        std::size_t next = block.begin;
        const auto note_starts_until = [&](std::size_t end) {
            for (; next < end; ++next) {
                whole.first_face[next] = int(part.faces.size());
                whole.first_arc[next] = int(part.arcs.size());
            }
        };
        tracer.trace(block, distinct, [&](int atom, const Outline& outline) {
            note_starts_until(atom + 1);
            add_atom(balls, atom, outline, tracer, part);
        });
        note_starts_until(block.end);
        parts[block.index] = part;
    });

    std::vector<Offsets> offsets(1);
    for (const Accessible& part : parts) {
        const Offsets at = offsets.back(), size = sizes(part);
        offsets.push_back({at.faces + size.faces, at.arcs + size.arcs, at.probes + size.probes,
                           at.touches + size.touches});
    }
    whole.faces.resize(offsets.back().faces);
    whole.arcs.resize(offsets.back().arcs);
    whole.probes.resize(offsets.back().probes);
    whole.touches.resize(offsets.back().touches);
    whole.first_face.back() = offsets.back().faces;
    whole.first_arc.back() = offsets.back().arcs;
    // A large surface is joined in slices, so that it is never held twice.
    const bool large = balls.size() > many_balls;
    const std::size_t slice = large ? parts.size() / 16 : parts.size();
    for (std::size_t first = 0; first < parts.size(); first += slice) {
        job.poll("joining contours", double(first) / double(parts.size()));
        const std::size_t count = std::min(slice, parts.size() - first);
        job.for_each_block(Job::unreported, count, 1, [&](Block block) {
            const std::size_t index = first + block.index;
            copy_part(std::exchange(parts[index], {}), offsets[index], whole);
            const std::size_t end =
                std::min<std::size_t>((index + 1) * atoms_per_block, balls.size());
            for (std::size_t atom = index * atoms_per_block; atom < end; ++atom) {
                whole.first_face[atom] += offsets[index].faces;
                whole.first_arc[atom] += offsets[index].arcs;
            }
        });
        if (large) return_freed_memory();
    }
    job.for_each_block("linking arcs", whole.arcs.size(), 1024,
                       [&](Block block) { pair_arcs(whole, block); });
    job.for_each_block(Job::unreported, whole.arcs.size(), 1024,
                       [&](Block block) { link_probes(whole, block); });
    return whole;
}

std::vector<Vec3> probe_in_each_body(const Accessible& surface) {
    std::vector<Vec3> centres;
    for (int probe = int(surface.probes.size()); probe-- > 0;) {
        const std::size_t body = surface.body_of_probe(probe);
        if (body >= centres.size()) centres.resize(body + 1);
        centres[body] = surface.probes[probe].centre + surface.balls->origin();
    }
    return centres;
}

Accessible select_bodies(const Accessible& whole, std::span<const int> bodies) {
    Accessible part;
    part.balls = whole.balls;
    part.first_face.assign(whole.first_face.size(), 0);
    part.first_arc.assign(whole.first_arc.size(), 0);
    // Room that is never touched costs nothing, so the work follows the faces that are kept.
    part.faces.reserve(whole.faces.size());
    part.arcs.reserve(whole.arcs.size());
    part.probes.reserve(whole.probes.size());
    Buffer<int> new_arc(whole.arcs.size());
    std::vector<int> new_probe(whole.probes.size(), none);
    for (std::size_t index = 0; index < whole.faces.size(); ++index) {
        if (bodies[index] == none) continue;
        AccessibleFace face = whole.faces[index];
        const int first = std::exchange(face.first_arc, int(part.arcs.size()));
        for (int k = first; k < first + face.arcs; ++k) {
            new_arc[k] = int(part.arcs.size());
            part.arcs.push_back(whole.arcs[k]);
        }
        ++part.first_face[face.atom + 1];
        part.first_arc[face.atom + 1] += face.arcs;
        part.faces.push_back(face);
        part.bodies.push_back(bodies[index]);
    }
    for (std::size_t k = 1; k < part.first_arc.size(); ++k) {
        part.first_face[k] += part.first_face[k - 1];
        part.first_arc[k] += part.first_arc[k - 1];
    }
    for (const ProbeArc& keeper : part.arcs) {
        if (!keeper.keeps_probe()) continue;
        new_probe[keeper.probe] = int(part.probes.size());
        Probe& probe = part.probes.emplace_back(whole.probes[keeper.probe]);
        for (int& arc : probe.arcs) arc = new_arc[arc];
    }
    for (ProbeArc& arc : part.arcs) {
        arc.next = new_arc[arc.next];
        arc.twin = new_arc[arc.twin];
        if (arc.probe != none) arc.probe = new_probe[arc.probe];
    }
    for (const auto [probe, atom] : whole.touches) {
        if (new_probe[probe] != none) part.touches.push_back({new_probe[probe], atom});
    }
    return part;
}

}  // namespace molpeel
