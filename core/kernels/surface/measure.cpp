#include "surface/measure.hpp"

#include "surface/tori.hpp"

namespace molpeel {
namespace {

using Latitude = Torus::Latitude;

// The integrals over a band of a torus, from one latitude through `angle` to another.
// `spread` is the integral of the outward unit vector over the sweep.
MOLPEEL_INLINE Measure band_measure(const Torus& torus, double probe, double sweep,
                                    const Vec3& spread, const Latitude& from, const Latitude& to,
                                    double angle) {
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

// From the probe at an arc's start to that at its end.
Vec3 chord_of(const Accessible& surface, const ProbeArc& arc) {
    if (arc.probe == none) return {};
    return surface.probes[surface.arcs[arc.next].probe].centre - surface.probes[arc.probe].centre;
}

MOLPEEL_INLINE Patch triangle_patch(const std::array<Vec3, 3>& corners) {
    const auto& [a, b, c] = corners;
    const auto along = [](const Vec3& from, const Vec3& to) {
        const Vec3 normal = cross(from, to);
        const double sine = std::max(norm(normal), 1e-100);
        return 0.5 * angle_of(sine, dot(from, to)) / sine * normal;
    };
    const double spanned = std::abs(dot(a, cross(b, c)));
    const double cosines = 1 + dot(a, b) + dot(b, c) + dot(c, a);
    return {2 * angle_of(spanned, cosines), Vec3{} + along(a, b) + along(b, c) + along(c, a), 0, 0};
}

constexpr int measured_at_once = 16;

// Half saddles, several at a time. One with cusps, or in doubt, is left for half_saddle_measure.
class SaddleBatch {
  public:
    explicit SaddleBatch(const Accessible& surface) : surface_(surface) {}

    MOLPEEL_INLINE Measure of_arc(int arc) {
        if (arc < first_ || arc >= first_ + lanes) widely_vectorised([&] { work_out(arc); });
        const int lane = arc - first_;
        if (!plain_[lane]) return half_saddle_measure(surface_, surface_.arcs[arc]);
        return {0, areas_[lane], 0, 0, volumes_[lane], 0, moments_[lane]};
    }

  private:
    static constexpr int lanes = measured_at_once;

    MOLPEEL_INLINE void work_out(int first) {
        first_ = first;
        TorusInputs<lanes> inputs(*surface_.balls);
        Vectors<lanes> chords;
        Numbers<lanes> sweeps;
        const double probe = surface_.balls->probe();
        for (int k = 0; k < lanes; ++k) {
            const ProbeArc& arc = surface_.arcs[std::min(first + k, int(surface_.arcs.size()) - 1)];
            inputs.set(k, arc);
            chords.set(k, chord_of(surface_, arc));
            sweeps[k] = arc.sweep;
        }
        Numbers<lanes> plain, areas, volumes;
        Vectors<lanes> moments;
        MOLPEEL_LANES
        for (int k = 0; k < lanes; ++k) {
            SignFilter<double> signs;
            const Torus torus(inputs[k], signs);
            const Latitude middle = torus.middle();
            const double angle = Torus::angle_between(torus.near, middle);
            const Vec3 spread = cross(torus.axis, chords[k]) / torus.radius;
            const Measure band =
                band_measure(torus, probe, sweeps[k], spread, torus.near, middle, angle);
            const bool in_doubt = signs.in_doubt();
            plain[k] = (!torus.cusps & !in_doubt & (angle > 0)) ? 1 : 0;
            areas[k] = band.saddle, volumes[k] = band.volume, moments.set(k, band.moment);
        }
        plain_ = plain, areas_ = areas, volumes_ = volumes, moments_ = moments;
    }

    const Accessible& surface_;
    int first_ = -lanes;
    Numbers<lanes> plain_{}, areas_{}, volumes_{};
    Vectors<lanes> moments_{};
};

// The whole triangles of probes, several at a time.
class TriangleBatch {
  public:
    explicit TriangleBatch(const Accessible& surface) : surface_(surface) {}

    MOLPEEL_INLINE Patch of_probe(int probe) {
        if (probe < first_ || probe >= first_ + lanes) widely_vectorised([&] { work_out(probe); });
        return {solid_angles_[probe - first_], moments_[probe - first_], 0, 0};
    }

  private:
    static constexpr int lanes = measured_at_once;

    MOLPEEL_INLINE void work_out(int first) {
        first_ = first;
        Vectors<lanes> a, b, c, moments;
        for (int k = 0; k < lanes; ++k) {
            const int probe = std::min(first + k, int(surface_.probes.size()) - 1);
            const auto corners = contacts(*surface_.balls, surface_.probes[probe]);
            a.set(k, corners[0]), b.set(k, corners[1]), c.set(k, corners[2]);
        }
        Numbers<lanes> solid_angles;
        MOLPEEL_LANES
        for (int k = 0; k < lanes; ++k) {
            const Patch patch = triangle_patch({a[k], b[k], c[k]});
            solid_angles[k] = patch.solid_angle, moments.set(k, patch.moment);
        }
        solid_angles_ = solid_angles, moments_ = moments;
    }

    const Accessible& surface_;
    int first_ = -lanes;
    Numbers<lanes> solid_angles_{};
    Vectors<lanes> moments_{};
};

// Sums within a block of faces, by body.
using BodySums = std::vector<std::pair<int, Measure>>;

void add_to(BodySums& sums, int body, const Measure& part) {
    if (sums.empty() || sums.back().first != body) sums.emplace_back(body, Measure{});
    sums.back().second.add(part);
}

// How many probes the faces before this one keep.
int probes_before(const Accessible& surface, int face) {
    if (face == int(surface.faces.size())) return int(surface.probes.size());
    const auto arcs = std::span(surface.arcs).subspan(surface.faces[face].first_arc);
    const auto keeper = std::ranges::find_if(arcs, &ProbeArc::keeps_probe);
    return keeper == arcs.end() ? int(surface.probes.size()) : keeper->probe;
}

constexpr int faces_per_sum = 128;

void measure_run(const Surface& surface, int count, Measures& measures, Job& job) {
    const Accessible& accessible = *surface.accessible;
    const bool rolls = surface.balls().probe() > 0;
    const int first = measures.first_face, first_probe = measures.first_probe;
    measures.faces.resize(count);
    measures.probes.resize(rolls ? probes_before(accessible, first + count) - first_probe : 0);

    std::vector<BodySums> sums(block_count(count, faces_per_sum));
    job.for_each_block(Job::unreported, count, faces_per_sum, [&](Block block) {
        if (block.thread == 0)
            job.poll("areas", double(first + block.begin) / double(accessible.faces.size()));
        BodySums sum;
        SaddleBatch saddles(accessible);
        TriangleBatch triangles(accessible);
        for (int index = first + int(block.begin); index < first + int(block.end); ++index) {
            const AccessibleFace& face = accessible.faces[index];
            Measure part = convex_measure(surface.balls(), face);
            for (int k = face.first_arc; rolls && k < face.first_arc + face.arcs; ++k) {
                const ProbeArc& arc = accessible.arcs[k];
                part.add(saddles.of_arc(k));
                if (!arc.keeps_probe()) continue;
                const Measure concave =
                    surface.cut.has(arc.probe)
                        ? probe_measure(surface, arc.probe)
                        : concave_measure(surface, arc.probe, triangles.of_probe(arc.probe));
                measures.probes[arc.probe - first_probe] = concave.concave;
                part.add(concave);
            }
            measures.faces[index - first] = {part.convex, part.saddle, 0, part.accessible};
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
    if (torus.radius > 0) spread = cross(torus.axis, chord_of(surface, arc)) / torus.radius;
    return half_saddle_measure(torus, surface.balls->probe(), arc.sweep, spread);
}

Measure half_saddle_measure(const Torus& torus, double probe, double sweep, const Vec3& spread) {
    const auto band = [&](const Latitude& from, const Latitude& to) {
        const double angle = Torus::angle_between(from, to);
        return angle > 0 ? band_measure(torus, probe, sweep, spread, from, to, angle) : Measure{};
    };
    const Latitude near = torus.near, middle = torus.middle();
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
    return triangle_patch(contacts(balls, probe));
}

Measures measure(const Surface& surface, Job& job) {
    Measures measures;
    measure_run(surface, int(surface.accessible->faces.size()), measures, job);
    return measures;
}

bool measure_next(const Surface& surface, Measures& measures, Job& job) {
    constexpr int longest_run = 256 * faces_per_sum;
    measures.first_face += int(measures.faces.size());
    measures.first_probe += int(measures.probes.size());
    const int left = int(surface.accessible->faces.size()) - measures.first_face;
    if (left > 0) measure_run(surface, std::min(left, longest_run), measures, job);
    return left > 0;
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
