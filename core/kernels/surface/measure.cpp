#include "surface/measure.hpp"

#include "surface/torus.hpp"

namespace molpeel {
namespace {

using Latitude = Torus::Latitude;

// The integrals over a band of a torus, from one latitude through `angle` to another.
// `spread` is the integral of the outward unit vector over the sweep.
Measure band_measure(const Torus& torus, double probe, double sweep, const Vec3& spread,
                     const Latitude& from, const Latitude& to, double angle) {
    const double cos1 = to.sine - from.sine, sin1 = from.cosine - to.cosine;
    const double cos2 = (angle + to.sine * to.cosine - from.sine * from.cosine) / 2;
    const double sin_cos = (to.sine * to.sine - from.sine * from.sine) / 2;
    // The same integrals, weighted by the distance from the axis.
    const double plain = torus.radius * angle - probe * cos1;
    const double by_cos = torus.radius * cos1 - probe * cos2;
    const double by_sin = torus.radius * sin1 - probe * sin_cos;

    const Vec3 normals = probe * (by_cos * spread - sweep * by_sin * torus.axis);
    Measure band{};
    band.saddle = std::max(0.0, probe * sweep * plain);
    band.volume =
        (dot(torus.centre, normals) + probe * sweep * (torus.radius * by_cos - probe * plain)) / 3;
    band.moment = band.saddle * torus.centre + probe * (torus.radius * plain * spread - normals);
    return band;
}

// Sums within a block of faces, by body.
using BodySums = std::vector<std::pair<int, Measure>>;

void add_to(BodySums& sums, int body, const Measure& part) {
    if (sums.empty() || sums.back().first != body) sums.emplace_back(body, Measure{});
    sums.back().second.add(part);
}

}  // namespace

void Measure::add(const Measure& part) {
    convex += part.convex;
    saddle += part.saddle;
    concave += part.concave;
    accessible += part.accessible;
    volume += part.volume;
    accessible_volume += part.accessible_volume;
    moment += part.moment;
}

Measure convex_measure(const Balls& balls, const AccessibleFace& face) {
    const Vec3& centre = balls.centre(face.atom);
    const double inner = balls.atom_radius(face.atom), outer = balls.radius(face.atom);
    const auto volume = [&](double radius) {
        return radius * radius * (radius * face.solid_angle + dot(centre, face.moment)) / 3;
    };
    Measure convex{};
    convex.convex = inner * inner * face.solid_angle;
    convex.accessible = outer * outer * face.solid_angle;
    convex.volume = volume(inner);
    convex.accessible_volume = volume(outer);
    convex.moment = convex.convex * centre + inner * inner * inner * face.moment;
    return convex;
}

Measure half_saddle_measure(const Accessible& surface, const ProbeArc& arc) {
    const Torus torus(*surface.balls, arc.atom, arc.neighbour);
    Vec3 spread{};
    if (arc.probe != none && torus.radius > 0) {
        const Vec3& end = surface.probes[surface.arcs[arc.next].probe].centre;
        spread = cross(torus.axis, end - surface.probes[arc.probe].centre) / torus.radius;
    }
    return half_saddle_measure(torus, surface.balls->probe(), arc.sweep, spread);
}

Measure half_saddle_measure(const Torus& torus, double probe, double sweep, const Vec3& spread) {
    const auto band = [&](const Latitude& from, const Latitude& to) {
        const double angle = Torus::angle_between(from, to);
        return angle > 0 ? band_measure(torus, probe, sweep, spread, from, to, angle) : Measure{};
    };
    // The sum of two unit vectors bisects them, and so does their difference once turned.
    const auto& [near, far] = std::tie(torus.near, torus.far);
    const Vec3 bisector = unit(Vec3{near.cosine + far.cosine + far.sine - near.sine,
                                    near.sine + far.sine + near.cosine - far.cosine, 0});
    const Latitude middle{bisector.x, bisector.y};
    if (!torus.cusps) return band(near, middle);
    const Latitude cusp = torus.cusp(probe);
    Measure horns = band(near, middle.sine < cusp.sine ? middle : cusp);
    horns.add(band({cusp.cosine, -cusp.sine}, middle));
    return horns;
}

Measure concave_measure(const Surface& surface, int probe, const Patch& patch) {
    const Vec3& centre = surface.accessible->probes[probe].centre;
    const double radius = surface.balls().probe(), squared = radius * radius;
    Measure concave{};
    concave.concave = squared * patch.solid_angle;
    concave.volume = -squared * (radius * patch.solid_angle + dot(centre, patch.moment)) / 3;
    concave.moment = concave.concave * centre + squared * radius * patch.moment;
    return concave;
}

Measure probe_measure(const Surface& surface, int probe) {
    const CutProbes& cut = surface.cut;
    if (!cut.has(probe)) {
        const Patch patch = uncut_patch(surface.balls(), surface.accessible->probes[probe]);
        return concave_measure(surface, probe, patch);
    }
    Measure sum{};
    for (int k = cut.first_face[probe]; k < cut.first_face[probe + 1]; ++k) {
        sum.add(concave_measure(surface, probe, cut.faces[k]));
    }
    return sum;
}

Patch uncut_patch(const Balls& balls, const Probe& probe) {
    const auto corners = contacts(balls, probe);
    Patch patch{};
    double cosines = 1;
    for (int side = 0; side < 3; ++side) {
        const Vec3 &from = corners[side], &to = corners[(side + 1) % 3];
        const Vec3 normal = cross(from, to);
        const double sine = std::max(norm(normal), 1e-100);
        patch.moment += 0.5 * angle_of(sine, dot(from, to)) / sine * normal;
        cosines += dot(from, to);
    }
    const double spanned = std::abs(dot(corners[0], cross(corners[1], corners[2])));
    patch.solid_angle = 2 * angle_of(spanned, cosines);
    return patch;
}

Measures measure(const Surface& surface, Job& job) {
    constexpr std::size_t block_size = 128;
    const Accessible& accessible = *surface.accessible;
    const bool rolls = surface.balls().probe() > 0;
    Measures measures;
    measures.faces.resize(accessible.faces.size());
    measures.probes.resize(rolls ? accessible.probes.size() : 0);

    std::vector<BodySums> sums(block_count(accessible.faces.size(), block_size));
    job.for_each_block("areas", accessible.faces.size(), block_size, [&](Block block) {
        BodySums sum;
        for (int index = int(block.begin); index < int(block.end); ++index) {
            const AccessibleFace& face = accessible.faces[index];
            Measure part = convex_measure(surface.balls(), face);
            for (int k = face.first_arc; rolls && k < face.first_arc + face.arcs; ++k) {
                const ProbeArc& arc = accessible.arcs[k];
                part.add(half_saddle_measure(accessible, arc));
                if (!arc.keeps_probe()) continue;
                const Measure concave = probe_measure(surface, arc.probe);
                measures.probes[arc.probe] = concave.concave;
                part.add(concave);
            }
            measures.faces[index] = {part.convex, part.saddle, 0, part.accessible};
            add_to(sum, accessible.body_of_face(index), part);
        }
        sums[block.index] = std::move(sum);
    });
    for (const BodySums& sum : sums) {
        for (const auto& [body, part] : sum) {
            if (body >= int(measures.bodies.size())) measures.bodies.resize(body + 1);
            measures.bodies[body].add(part);
        }
    }
    return measures;
}

std::vector<Lining> linings(const Accessible& surface, const Measures& measures) {
    std::vector<Lining> found;
    // An atom lines few bodies. Its entries form a chain, from its `latest` to `earlier` ones.
    std::vector<int> latest(surface.balls->rows(), none), earlier;
    share_out(surface, measures, [&](int body, int row, const Areas& share) {
        int entry = latest[row];
        while (entry != none && found[entry].body != body) entry = earlier[entry];
        if (entry == none) {
            entry = int(found.size());
            earlier.push_back(std::exchange(latest[row], entry));
            found.push_back({body, row, 0, 0});
        }
        found[entry].area += share.convex + share.saddle + share.concave;
        found[entry].accessible += share.accessible;
    });
    std::ranges::sort(found, {}, [](const Lining& one) { return std::pair(one.body, one.row); });
    return found;
}

}  // namespace molpeel
