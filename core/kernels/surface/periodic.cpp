// Only the balls of the cell are traced. An atom's contour gives its convex faces and its halves
// of the saddles. Each probe is found once, and cut by the others and by their translates.
#include "surface/periodic.hpp"

#include "numeric/hash.hpp"
#include "surface/torus.hpp"
#include "surface/tracer.hpp"

namespace molpeel {
namespace {

// What one block of balls finds.
struct Part {
    std::vector<std::pair<int, Areas>> balls;
    Accessible corners;          // Only its probes and touches.
    std::uint64_t checksum = 0;  // Of its arcs and probes.
};

// Of the three atoms that find a probe, that of the lowest site keeps it.
void add_arc(const PeriodicBalls& periodic, int atom, const Outline::Arc& arc, const Tracer& tracer,
             Part& part) {
    const Balls& balls = *periodic.balls();
    const int own = periodic.image(atom).site, next = periodic.image(arc.label).site;
    part.checksum += hash_of(own, next, none) - hash_of(next, own, none);
    if (arc.before == none) return;
    const int last = periodic.image(arc.before).site;
    part.checksum += hash_of(own, next, last) - hash_of(next, last, own);
    if (own > next || own > last || balls.probe() == 0) return;
    part.corners.probes.push_back({balls.centre(atom) + balls.radius(atom) * arc.start,
                                   {atom, arc.label, arc.before},
                                   {none, none, none}});
    if (tracer.needed_precision()) note_touches(balls, tracer.neighbours(), part.corners);
}

void add_atom(const PeriodicBalls& periodic, int atom, const Outline& outline, const Tracer& tracer,
              Part& part) {
    const Balls& balls = *periodic.balls();
    if (outline.patches.empty()) return;
    Measure sum{};
    for (const Patch& patch : outline.patches) sum.add(convex_measure(balls, {patch, atom}));
    for (const Outline::Arc& arc : outline.arcs) {
        add_arc(periodic, atom, arc, tracer, part);
        if (balls.probe() == 0) continue;
        sum.add(half_saddle_measure(Torus(balls, atom, arc.label), balls.probe(), arc.sweep, {}));
    }
    part.balls.push_back({atom, {sum.convex, sum.saddle, 0, sum.accessible}});
}

std::vector<Part> trace_cell(const PeriodicBalls& periodic, Job& job) {
    const Balls& balls = *periodic.balls();
    std::vector<Part> parts(block_count(balls.size(), atoms_per_block));
    std::vector<Tracer> tracers(job.threads(), Tracer(balls));
    const auto in_cell = [&](int atom) { return periodic.in_cell(atom); };
    job.for_each_block("contours", balls.size(), atoms_per_block, [&](Block block) {
        Part part;
        Tracer& tracer = tracers[block.thread];
        tracer.trace(block, in_cell, [&](int atom, const Outline& outline) {
            add_atom(periodic, atom, outline, tracer, part);
        });
        parts[block.index] = std::move(part);
    });
    std::uint64_t checksum = 0;
    for (const Part& part : parts) checksum += part.checksum;
    if (checksum != 0) throw Inconsistent("two atoms disagree about an arc");
    return parts;
}

Accessible joined_corners(const PeriodicBalls& periodic, std::span<const Part> parts) {
    Accessible whole;
    whole.balls = periodic.balls();
    for (const Part& part : parts) {
        for (const auto [probe, atom] : part.corners.touches) {
            whole.touches.push_back({probe + int(whole.probes.size()), atom});
        }
        whole.probes.insert(whole.probes.end(), part.corners.probes.begin(),
                            part.corners.probes.end());
    }
    return whole;
}

// A translate with an atom out of reach is too far off to cut a probe of the cell.
void add_translates_of_low_probes(const PeriodicBalls& periodic, Buffer<Probe>& probes) {
    const Balls& balls = *periodic.balls();
    for (std::size_t index = 0, count = probes.size(); index < count; ++index) {
        const Probe probe = probes[index];
        const auto images = periodic.images_of(probe.atoms[0]);
        if (images.size() == 1 || !is_low(balls, probe)) continue;
        for (const PeriodicBalls::Image& image : images) {
            if (image.shift == Vector<int>{0, 0, 0}) continue;
            Probe moved = probe;
            for (int& atom : moved.atoms) atom = periodic.shifted(atom, image.shift);
            if (std::ranges::min(moved.atoms) < 0) continue;
            moved.centre += balls.offset(probe.atoms[0], moved.atoms[0]);
            probes.push_back(moved);
        }
    }
}

std::vector<Areas> areas_of(const PeriodicBalls& periodic, Job& job) {
    const std::vector<Part> parts = trace_cell(periodic, job);
    const auto corners = std::make_shared<Accessible>(joined_corners(periodic, parts));
    const int own_probes = int(corners->probes.size());
    add_translates_of_low_probes(periodic, corners->probes);
    const Surface surface{corners, cut_probes(*corners, own_probes, Keep::faces, job)};

    Buffer<double> concave(own_probes);
    job.for_each_block("areas", own_probes, 512, [&](Block block) {
        for (auto k = block.begin; k < block.end; ++k) {
            concave[k] = probe_measure(surface, int(k)).concave;
        }
    });
    std::vector<Areas> rows(periodic.rows());
    const auto give = [&](int ball, const Areas& areas) {
        periodic.for_each_atom(ball,
                               [&](int row, double share) { rows[row].add(areas.times(share)); });
    };
    for (const Part& part : parts) {
        for (const auto& [ball, areas] : part.balls) give(ball, areas);
    }
    share_probes(*corners, 0, concave,
                 [&](int, int ball, const Areas& areas) { give(ball, areas); });
    return rows;
}

std::vector<double> accessible_areas_of(const PeriodicBalls& periodic, Job& job) {
    const Balls& balls = *periodic.balls();
    std::vector<double> of_balls(balls.size()), rows(periodic.rows());
    std::vector<Tracer> tracers(job.threads(), Tracer(balls));
    const auto in_cell = [&](int atom) { return periodic.in_cell(atom); };
    job.for_each_block("contours", balls.size(), atoms_per_block, [&](Block block) {
        tracers[block.thread].trace(block, in_cell, [&](int atom, const Outline& outline) {
            of_balls[atom] = outline.area(balls.radius(atom));
        });
    });
    for (int ball = 0; ball < balls.size(); ++ball) {
        if (of_balls[ball] == 0) continue;
        periodic.for_each_atom(ball,
                               [&](int row, double share) { rows[row] += share * of_balls[ball]; });
    }
    return rows;
}

}  // namespace

std::vector<Areas> periodic_areas(std::span<const Vec3> xyz, std::span<const double> radii,
                                  const Box& box, double probe, Job& job) {
    // A probe is cut by those within its diameter.
    PeriodicBalls periodic(xyz, radii, box, probe, 2 * probe, job);
    return until_consistent(periodic, [&] { return areas_of(periodic, job); });
}

std::vector<double> periodic_sasa(std::span<const Vec3> xyz, std::span<const double> radii,
                                  const Box& box, double probe, Job& job) {
    PeriodicBalls periodic(xyz, radii, box, probe, 0, job);
    return until_consistent(periodic, [&] { return accessible_areas_of(periodic, job); });
}

}  // namespace molpeel
