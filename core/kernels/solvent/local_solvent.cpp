#include "solvent/local_solvent.hpp"

#include <utility>

namespace molpeel {
namespace {

constexpr double tie = Solvent::tie;

// Crossings are sought this far inside the solid, where depth is the true distance to the surface.
// In the solvent it is not: near a crease it can be far less.
constexpr double aim = 1e-6;

double squared(double x) { return x * x; }

}  // namespace

void LocalSolvent::gather(const Ball& ball) {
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

void LocalSolvent::narrow(const LocalSolvent& wider, const Ball& ball) {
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

Depth LocalSolvent::depth_at(const Vec3& point, Need need) const {
    const Solvent& solvent = *solvent_;
    const double gap = atoms_.measure_from(point);
    const bool plain = gap < -solvent.probe || (gap > tie && solvent.has_cavities);
    if (need == Need::sign && plain) return {-gap - solvent.probe};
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

// Where the line `start + t * step` enters the solid, if the depth's atom or path were the only
// one. NaN if it does not.
double LocalSolvent::exit_from(const Depth& depth, const Vec3& start, const Vec3& step,
                               double t) const {
    const double length2 = norm2(step), probe = solvent_->probe;
    const auto root = [&](const Vec3& centre, double radius, double side) {
        const double half = dot(centre - start, step);
        const double power = norm2(centre - start) - radius * radius;
        return (half + side * std::sqrt(half * half - length2 * power)) / length2;
    };
    if (depth.path < 0 || probe == 0) {
        if (depth.atom < 0) return std::nan("");
        const auto [centre, radius] = solvent_->expanded[depth.atom];
        return root(centre, radius - probe - aim, -1);
    }
    // Rolling the probe to the point where the line last left it converges as Newton's method does.
    for (int round = 0; round < 6; ++round) {
        const auto [centre, beside] = solvent_->paths[depth.path].foot(start + t * step);
        const double before = std::exchange(t, root(centre, probe + aim, 1));
        if (!beside || !(squared(t - before) * length2 > aim / 2)) break;
    }
    return t;
}

// No other probe cuts a convex face or a saddle, so a point within one needs no further search.
bool LocalSolvent::within_face(const Depth& depth, const Vec3& point) const {
    const Solvent& solvent = *solvent_;
    if (depth.path < 0) {
        return solvent.faces_solvent(depth.atom, point,
                                     solvent.expanded[depth.atom].radius - solvent.probe - aim);
    }
    const CircularArc& path = solvent.paths[depth.path];
    const auto [distance2, beside] = path.reach(point);
    if (!beside || distance2 < squared(solvent.probe) ||
        distance2 > squared(solvent.probe + 2 * aim))
        return false;
    // The probe's radius through the point must meet the axis between the two atoms.
    const auto height = [&](const Vec3& place) { return dot(place - path.centre, path.axis); };
    const double inward = path.radius - norm(cross(point - path.centre, path.axis));
    const double rise = path.radius * height(point);
    const auto [first, second] = solvent.path_atoms[depth.path];
    return inward * height(solvent.expanded[first].centre) < rise &&
           rise < inward * height(solvent.expanded[second].centre) && inward > 0;
}

SurfacePoint LocalSolvent::crossing(const Vec3& inner, const Vec3& outer, double guess,
                                    Depth& last) const {
    const Vec3 step = inner - outer;
    double in_solvent = 0, in_solid = 1, t = guess;
    for (int round = 0;; ++round) {
        // Bisection takes over wherever solving on the last face makes poor progress.
        const double solution = exit_from(last, outer, step, t);
        const bool solved =
            in_solvent < solution && solution < in_solid && (round < 8 || round % 2);
        if (solved) {
            t = solution;
        } else if (round > 0) {
            t = (in_solvent + in_solid) / 2;
        }
        if (solved && within_face(last, outer + t * step)) break;
        last = depth_at(outer + t * step);
        if (std::abs(last.value - aim) <= aim || in_solid - in_solvent < 1e-12) break;
        if (last.value > aim) {
            in_solid = t;
        } else {
            in_solvent = t;
        }
    }
    SurfacePoint found = foot(outer + t * step, last);
    found.point = outer + t * step;
    if (!(norm2(found.normal) > 0.5)) found.normal = -unit(step);
    return found;
}

SurfacePoint LocalSolvent::foot(const Vec3& point, const Depth& depth) const {
    return solvent_->foot(point, depth, [&](const Vec3& centre, const auto& visit) {
        atoms_.measure_from(centre);
        for (auto k = atoms_.next_within(tie); k < atoms_.size();
             k = atoms_.next_within(tie, k + 1)) {
            visit(atoms_.numbers[k]);
        }
    });
}

}  // namespace molpeel
