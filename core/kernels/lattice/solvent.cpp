#include "lattice/solvent.hpp"

#include <utility>

namespace molpeel::lattice {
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

void Vicinity::gather(const Ball& ball) {
    ball_ = ball;
    const auto gather_atoms = [&](double radius) {
        atoms_.clear();
        solvent_->atom_tree.for_each({ball.centre, radius}, [&](auto k) { atoms_.push_back(k); });
    };
    double radius = ball.radius + 2 * tie;
    gather_atoms(radius);
    if (!solvent_->has_cavities && !solvent_->atom_tree.empty()) {
        // A free point may be in a cavity. Only its nearest atom can tell, however far that is.
        while (atoms_.empty()) gather_atoms(radius = 2 * radius + 1);
        double least = endless;
        for (const std::int32_t atom : atoms_) least = std::min(least, gap(atom, ball.centre));
        gather_atoms(std::max(least, 0.0) * (1 + 1e-12) + 2 * (ball.radius + tie));
    }
    drop_outdone_atoms();
    paths_.clear();
    solvent_->path_tree.for_each({ball.centre, ball.radius + solvent_->probe + tie},
                                 [&](auto k) { paths_.push_back(k); });
}

// An atom that is more than a diameter behind the nearest one at the centre is nowhere the nearest.
void Vicinity::drop_outdone_atoms() {
    gaps_.resize(atoms_.size());
    double least = endless;
    for (std::size_t k = 0; k < atoms_.size(); ++k) {
        least = std::min(least, gaps_[k] = gap(atoms_[k], ball_.centre));
    }
    double limit = least + 2 * ball_.radius;
    if (solvent_->has_cavities) limit = std::min(limit, ball_.radius);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < atoms_.size(); ++k) {
        atoms_[kept] = atoms_[k];
        kept += gaps_[k] <= limit + 2 * tie;
    }
    atoms_.resize(kept);
}

void Vicinity::narrow(const Vicinity& wider, const Ball& ball) {
    ball_ = ball;
    atoms_ = wider.atoms_;
    drop_outdone_atoms();
    paths_.resize(wider.paths_.size());
    const double limit = squared(ball.radius + solvent_->probe + tie);
    std::size_t kept = 0;
    for (const std::int32_t path : wider.paths_) {
        paths_[kept] = path;
        kept += solvent_->paths[path].reach(ball.centre).distance2 <= limit;
    }
    paths_.resize(kept);
}

Sounding Vicinity::sound(const Vec3& point) const {
    const Solvent& solvent = *solvent_;
    Sounding found{-endless};
    double least = endless;
    for (std::size_t k = 0; k < atoms_.size(); ++k) {
        gaps_[k] = gap(atoms_[k], point);
        if (gaps_[k] < least) least = gaps_[k], found.atom = atoms_[k];
    }
    found.depth = -least - solvent.probe;
    if (atoms_.empty() || (least > tie && solvent.has_cavities)) return found;

    // Any atom but the nearest has its projection of the point inside that one.
    for (std::size_t k = 0; k < atoms_.size(); ++k) {
        const std::int32_t atom = atoms_[k];
        if (gaps_[k] > least + tie || !solvent.exposed[atom]) continue;
        const auto [centre, radius] = solvent.expanded[atom];
        const double distance = gaps_[k] + radius;
        const Vec3 out = distance > 0 ? (point - centre) / distance : Vec3{0, 0, 1};
        if (in_patch(solvent.borders[atom], centre + radius * out)) {
            return {-gaps_[k] - solvent.probe, atom};
        }
    }
    double nearest = endless;
    for (const std::int32_t path : paths_) {
        const double distance2 = solvent.paths[path].reach(point).distance2;
        if (distance2 < nearest) nearest = distance2, found.path = path;
    }
    found.depth = std::sqrt(nearest) - solvent.probe;
    return found;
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
        const double last = std::exchange(t, root(centre, probe + aim, 1));
        if (!(squared(t - last) * length2 > aim / 8)) break;
    }
    return t;
}

SurfacePoint Vicinity::crossing(const Vec3& inner, const Vec3& outer, double guess) const {
    const Vec3 step = inner - outer;
    double wet = 0, dry = 1, t = guess;
    for (int round = 0;; ++round) {
        const Vec3 point = outer + t * step;
        const Sounding sounding = sound(point);
        const bool hit = std::abs(sounding.depth - aim) <= aim;
        if (hit || dry - wet < 1e-12) {
            SurfacePoint found = foot(point, sounding);
            found.point = point;
            if (!(norm2(found.normal) > 0.5)) found.normal = -unit(step);
            return found;
        }
        (sounding.depth > aim ? dry : wet) = t;
        t = exit_from(sounding, outer, step, t);
        // Bisection takes over wherever that makes poor progress.
        if (!(wet < t && t < dry) || (round > 6 && round % 2)) t = (wet + dry) / 2;
    }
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
    double best = -endless;
    const auto offer = [&](std::int32_t atom) {
        const auto [place, radius] = solvent.expanded[atom];
        const double closeness = dot(centre - place, normal) / radius;
        if (closeness <= best || norm2(centre - place) > squared(radius + tie)) return;
        best = closeness, found.atom = atom;
    };
    std::ranges::for_each(solvent.path_atoms[sounding.path], offer);
    if (!beside) std::ranges::for_each(atoms_, offer);
    return found;
}

}  // namespace molpeel::lattice
