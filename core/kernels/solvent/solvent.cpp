#include "solvent/solvent.hpp"

#include <utility>

namespace molpeel {
namespace {

// The exact surface may move an atom by less than this, to settle a tie.
constexpr double tie = 1e-5;

// Crossings are sought this far inside the solid, where depth is the true distance to the surface.
// In the solvent it is not: near a crease it can be far less.
constexpr double aim = 1e-6;

double squared(double x) { return x * x; }

}  // namespace

Solvent::Solvent(Job& job, double probe_radius, std::vector<Ball> expanded_atoms,
                 std::vector<std::uint8_t> exposed_atoms, std::vector<CircularArc> probe_paths,
                 std::vector<Pair> atoms_of_paths, bool with_cavities)
    : probe(probe_radius),
      expanded(std::move(expanded_atoms)),
      exposed(std::move(exposed_atoms)),
      paths(std::move(probe_paths)),
      path_atoms(std::move(atoms_of_paths)),
      has_cavities(with_cavities),
      borders(expanded.size(), paths, path_atoms) {
    std::vector<Ball> bounds(paths.size());
    std::ranges::transform(paths, bounds.begin(), &CircularArc::bounds);
    job.for_each_block("indexing the faces", 2, 1, [&](const Block& block) {
        (block.index ? path_tree : atom_tree) = BallTree(block.index ? bounds : expanded);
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

void Vicinity::gather(const Ball& ball) {
    ball_ = ball;
    const auto fill = [&](auto& list, const BallTree& tree, const auto& items, double radius) {
        list.numbers.clear();
        tree.for_each({ball.centre, radius + 2 * tie}, [&](auto k) { list.numbers.push_back(k); });
        list.load(items);
    };
    const auto fill_atoms = [&](double radius) {
        fill(atoms_, solvent_->atom_tree, solvent_->expanded, radius);
    };
    fill_atoms(ball.radius);
    if (!solvent_->has_cavities && !solvent_->atom_tree.empty()) {
        // A free point may be in a cavity. Only its nearest atom can tell, however far that is.
        for (double radius = ball.radius; !atoms_.size();) fill_atoms(radius = 2 * radius + 1);
        const double least = atoms_.measure_from(ball.centre);
        if (least > -ball.radius) fill_atoms(least * (1 + 1e-12) + 2 * ball.radius);
    }
    fill(paths_, solvent_->path_tree, solvent_->paths, ball.radius + solvent_->probe);
}

void Vicinity::narrow(const Vicinity& wider, const Ball& ball) {
    ball_ = ball;
    // An atom that is more than a diameter behind the nearest one at the centre is nowhere nearest.
    double limit = wider.atoms_.measure_from(ball.centre) + 2 * ball.radius;
    if (solvent_->has_cavities) limit = std::min(limit, ball.radius);
    atoms_.keep_within(wider.atoms_, limit + 2 * tie);
    atoms_.load(solvent_->expanded);
    wider.paths_.measure_from(ball.centre);
    paths_.keep_within(wider.paths_, squared(ball.radius + solvent_->probe + tie));
    paths_.load(solvent_->paths);
}

Sounding Vicinity::sound(const Vec3& point, Care care) const {
    const Solvent& solvent = *solvent_;
    const double gap = atoms_.measure_from(point);
    const bool plain = gap < -solvent.probe || (gap > tie && solvent.has_cavities);
    if (care == Care::sign && plain) return {-gap - solvent.probe};
    std::size_t k = atoms_.next_within(gap + tie);
    if (k == atoms_.size()) return {};
    const std::int32_t nearest_atom = atoms_.numbers[k];
    if (gap > tie && solvent.has_cavities) return {-gap - solvent.probe, nearest_atom};

    // Any atom but the nearest has its projection of the point inside that one.
    for (; k < atoms_.size(); k = atoms_.next_within(gap + tie, k + 1)) {
        const std::int32_t atom = atoms_.numbers[k];
        if (solvent.faces_solvent(atom, point, atoms_.measure(k) + solvent.expanded[atom].radius)) {
            return {-atoms_.measure(k) - solvent.probe, atom};
        }
    }
    const double distance2 = paths_.measure_from(point);
    k = paths_.next_within(distance2);
    return {std::sqrt(distance2) - solvent.probe, nearest_atom,
            k < paths_.size() ? paths_.numbers[k] : -1};
}

// Where the line `start + t * step` enters the solid, if the sounding's atom or path were the only
// one. NaN if it does not.
double Vicinity::exit_from(const Sounding& sounding, const Vec3& start, const Vec3& step,
                           double t) const {
    const double length2 = norm2(step), probe = solvent_->probe;
    const auto root = [&](const Vec3& centre, double radius, double side) {
        const double half = dot(centre - start, step);
        const double power = norm2(centre - start) - radius * radius;
        return (half + side * std::sqrt(half * half - length2 * power)) / length2;
    };
    if (sounding.path < 0 || probe == 0) {
        if (sounding.atom < 0) return std::nan("");
        const auto [centre, radius] = solvent_->expanded[sounding.atom];
        return root(centre, radius - probe - aim, -1);
    }
    // Rolling the probe to the point where the line last left it converges as Newton's method does.
    for (int round = 0; round < 6; ++round) {
        const auto [centre, beside] = solvent_->paths[sounding.path].foot(start + t * step);
        const double before = std::exchange(t, root(centre, probe + aim, 1));
        if (!beside || !(squared(t - before) * length2 > aim / 2)) break;
    }
    return t;
}

// No other probe cuts a convex face or a saddle, so a point within one needs no further search.
bool Vicinity::within_face(const Sounding& sounding, const Vec3& point) const {
    const Solvent& solvent = *solvent_;
    if (sounding.path < 0) {
        return solvent.faces_solvent(sounding.atom, point,
                                     solvent.expanded[sounding.atom].radius - solvent.probe - aim);
    }
    const CircularArc& path = solvent.paths[sounding.path];
    const auto [distance2, beside] = path.reach(point);
    if (!beside || distance2 < squared(solvent.probe) ||
        distance2 > squared(solvent.probe + 2 * aim))
        return false;
    // The probe's radius through the point must meet the axis between the two atoms.
    const auto height = [&](const Vec3& place) { return dot(place - path.centre, path.axis); };
    const double inward = path.radius - norm(cross(point - path.centre, path.axis));
    const double rise = path.radius * height(point);
    const auto [first, second] = solvent.path_atoms[sounding.path];
    return inward * height(solvent.expanded[first].centre) < rise &&
           rise < inward * height(solvent.expanded[second].centre) && inward > 0;
}

SurfacePoint Vicinity::crossing(const Vec3& inner, const Vec3& outer, double guess,
                                Sounding& last) const {
    const Vec3 step = inner - outer;
    double wet = 0, dry = 1, t = guess;
    for (int round = 0;; ++round) {
        // Bisection takes over wherever solving on the last face makes poor progress.
        const double solution = exit_from(last, outer, step, t);
        const bool solved = wet < solution && solution < dry && (round < 8 || round % 2);
        t = solved ? solution : round ? (wet + dry) / 2 : guess;
        if (solved && within_face(last, outer + t * step)) break;
        last = sound(outer + t * step);
        if (std::abs(last.depth - aim) <= aim || dry - wet < 1e-12) break;
        (last.depth > aim ? dry : wet) = t;
    }
    SurfacePoint found = foot(outer + t * step, last);
    found.point = outer + t * step;
    if (!(norm2(found.normal) > 0.5)) found.normal = -unit(step);
    return found;
}

SurfacePoint Vicinity::foot(const Vec3& point, const Sounding& sounding) const {
    const Solvent& solvent = *solvent_;
    if (sounding.atom < 0) return {point, {0, 0, 0}, -1, FaceKind::convex};
    if (sounding.path < 0) {
        const auto [centre, radius] = solvent.expanded[sounding.atom];
        const Vec3 normal = unit(point - centre);
        return {centre + (radius - solvent.probe) * normal, normal, sounding.atom,
                FaceKind::convex};
    }
    const auto [centre, beside] = solvent.paths[sounding.path].foot(point);
    if (solvent.probe == 0) {
        const std::int32_t atom = solvent.path_atoms[sounding.path][0];
        return {centre, unit(centre - solvent.expanded[atom].centre), atom, FaceKind::convex};
    }
    // The point belongs to the atom whose contact with the probe is nearest.
    const Vec3 normal = unit(centre - point);
    SurfacePoint found{centre - solvent.probe * normal, normal, -1,
                       beside ? FaceKind::saddle : FaceKind::concave};
    double best = -infinity;
    const auto offer = [&](std::int32_t atom) {
        const auto [place, radius] = solvent.expanded[atom];
        const double closeness = dot(centre - place, normal) / radius;
        if (closeness > best) best = closeness, found.atom = atom;
    };
    std::ranges::for_each(solvent.path_atoms[sounding.path], offer);
    if (beside) return found;
    atoms_.measure_from(centre);
    for (auto k = atoms_.next_within(tie); k < atoms_.size(); k = atoms_.next_within(tie, k + 1)) {
        offer(atoms_.numbers[k]);
    }
    return found;
}

}  // namespace molpeel
