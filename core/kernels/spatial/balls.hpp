// The atoms as the kernels see them: distinct, in spatial order, and in general position.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <string>

#include "numeric/sign_filter.hpp"
#include "numeric/vector.hpp"
#include "numeric/vectorised.hpp"
#include "parallel/buffer.hpp"
#include "parallel/job.hpp"
#include "spatial/neighbours.hpp"

namespace molpeel {

// The points x of the unit sphere with dot(axis, x) > height.
template <class Real>
struct Cap {
    Vector<Real> axis;
    Real height;
};

// What another ball, which lies `apart`, covers of one of this radius. `power_gap` is the square of
// that radius less the square of the other's.
template <class Real>
MOLPEEL_INLINE Cap<Real> cap_between(const Vector<Real>& apart, const Real& power_gap,
                                     const Real& radius) {
    using std::sqrt;
    const Real squared = norm2(apart), inverse = 1 / sqrt(squared);
    return {inverse * apart, (squared + power_gap) / (2 * radius) * inverse};
}

// Atoms expanded by the probe. Each radius is shrunk by its own pseudo-random amount, so that no
// four spheres share a point and none are tangent. Shrinking lets a probe pass where it just fits.
class Balls {
  public:
    static constexpr std::size_t most_atoms = 50'000'000;
    static constexpr double farthest = 1e8, largest = 1e4, smallest = 1e-9;
    // Snapping keeps distinct centres far enough apart for their distance to be squared.
    static constexpr double steps_per_unit = 0x1p44;
    static constexpr int last_attempt = 6;

    Balls(std::span<const Vec3> xyz, std::span<const double> radii, double probe, Job& job)
        : probe_(probe), ball_of_row_(xyz.size(), -1) {
        const double reach = check_limits(xyz, radii, probe);
        // Coordinates that were rounded after a rigid motion must not outweigh the shrinking.
        grain_ = std::max({1e-10, 16 * 0x1p-53 * reach, 1e-11 * probe});
        if (!xyz.empty()) origin_ = snapped(middle_of(xyz), 1);
        Buffer<Ball> given;
        Buffer<int> rows;
        given.reserve(xyz.size());
        rows.reserve(xyz.size());
        for (std::size_t row = 0; row < xyz.size(); ++row) {
            if (radii[row] == 0) continue;
            given.push_back({snapped(xyz[row] - origin_, steps_per_unit), radii[row] + probe});
            rows.push_back(int(row));
            grain_ = std::max(grain_, 1e-11 * radii[row]);
        }
        grid_ = CellGrid(given, job);
        atoms_.resize(given.size());
        for (int k = 0, first_copy = 0; k < size(); ++k) {
            const int row = rows[grid_.source(k)];
            const Ball &ball = grid_.balls()[k], &first = grid_.balls()[first_copy];
            if (ball.centre != first.centre || ball.radius != first.radius) first_copy = k;
            atoms_[k] = {radii[row], 0, row, 0};
            ++atoms_[first_copy].copies;
            ball_of_row_[row] = first_copy;
        }
        perturb(0);
    }

    // Draws the shrinking afresh. Later attempts shrink more, but always by less than 1e-6 Å.
    void perturb(int attempt) {
        attempt_ = attempt;
        for (int k = 0; k < size(); ++k) {
            std::uint64_t hash = attempt;
            const Vec3 place = centre(k) + origin_;
            for (const double value : {place.x, place.y, place.z, atoms_[k].radius}) {
                hash = (hash ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15;
                hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93;
                hash ^= hash >> 29;
            }
            const double scale = std::min(grain(), atoms_[k].radius / 1000);
            atoms_[k].shrink = scale * (1 + double(hash >> 11) * 0x1p-53);
        }
    }

    void perturb_like(int ball, int model) { atoms_[ball].shrink = atoms_[model].shrink; }

    int size() const { return int(atoms_.size()); }
    std::size_t rows() const { return ball_of_row_.size(); }
    int attempt() const { return attempt_; }
    double probe() const { return probe_; }
    // The size of the shrinking, and a margin for doubt that exceeds its effects.
    double grain() const { return std::min(grain_ * (1 << 2 * attempt_), 4e-7); }
    double margin() const { return usual_margin * (1 << 4 * attempt_); }
    const CellGrid& grid() const { return grid_; }
    // Add this to a position to get back to the caller's coordinates.
    const Vec3& origin() const { return origin_; }

    // A ball stands for all the atoms that coincide with it. The other copies stay in the order
    // with a count of 0, and every loop passes over them.
    int copies(int ball) const { return atoms_[ball].copies; }
    int row(int ball) const { return atoms_[ball].row; }
    // -1 for an atom of radius 0.
    std::span<const int> ball_of_row() const { return ball_of_row_; }

    const Vec3& centre(int ball) const { return grid_.balls()[ball].centre; }
    double atom_radius(int ball) const { return atoms_[ball].radius - atoms_[ball].shrink; }
    template <class Real = double>
    Real radius(int ball) const {
        return Real(atoms_[ball].radius) - atoms_[ball].shrink + probe_;
    }
    template <class Real = double>
    Vector<Real> offset(int from, int to) const {
        return centre(to).as<Real>() - centre(from).as<Real>();
    }
    // radius(a)² − radius(b)², with nothing lost where the two are close.
    template <class Real = double>
    Real power_gap(int a, int b) const {
        const Atom &p = atoms_[a], &q = atoms_[b];
        const Real gap = (Real(p.radius) - q.radius) - (Real(p.shrink) - q.shrink);
        return gap * (2 * radius<Real>(a) - gap);
    }

    // What `other` covers of `ball`. A height above 1 is nothing, and one below −1 everything.
    template <class Real = double>
    Cap<Real> cap(int ball, int other) const {
        const Vector<Real> apart = offset<Real>(ball, other);
        const Real gap = power_gap<Real>(ball, other);
        if (norm2(apart) == Real(0)) return {{1, 0, 0}, gap > Real(0) ? 2.0 : -2.0};
        return cap_between(apart, gap, radius<Real>(ball));
    }

    // Returns the largest coordinate.
    static double check_limits(std::span<const Vec3> xyz, std::span<const double> radii,
                               double probe) {
        if (xyz.size() != radii.size()) throw InputError("give one radius for each atom");
        if (xyz.size() > most_atoms) throw InputError("the limit is 50,000,000 atoms; give fewer");
        if (!(probe <= largest)) throw InputError("the probe is past the limit of 10,000 Å");
        double reach = 0;
        for (std::size_t row = 0; row < xyz.size(); ++row) {
            const auto [x, y, z] = xyz[row];
            reach = std::max({reach, std::abs(x), std::abs(y), std::abs(z)});
            if (reach > farthest) {
                throw InputError("atom " + std::to_string(row) +
                                 " has a coordinate past the limit of 1e8 Å; move the atoms");
            }
            if (radii[row] != 0 && !(smallest <= radii[row] && radii[row] <= largest)) {
                throw InputError("the radius of atom " + std::to_string(row) +
                                 " is past the limits; give 0, or from 1e-9 to 10,000 Å");
            }
        }
        return reach;
    }

    static Vec3 middle_of(std::span<const Vec3> xyz) {
        Vec3 low = xyz[0], high = xyz[0];
        for (const auto [x, y, z] : xyz) {
            low = {std::min(low.x, x), std::min(low.y, y), std::min(low.z, z)};
            high = {std::max(high.x, x), std::max(high.y, y), std::max(high.z, z)};
        }
        return 0.5 * (low + high);
    }

  private:
    struct Atom {
        double radius, shrink;
        int row, copies;
    };

    static Vec3 snapped(const Vec3& v, double steps) {
        const Vec3 whole{std::rint(v.x * steps), std::rint(v.y * steps), std::rint(v.z * steps)};
        return whole / steps;
    }

    double probe_, grain_;
    int attempt_ = 0;
    Vec3 origin_{};
    CellGrid grid_;
    Buffer<Atom> atoms_;
    std::vector<int> ball_of_row_;
};

// Calls work(), and while the perturbation happens to leave a tie, draws another and calls again.
template <class Perturbed, class Work>
auto until_consistent(Perturbed& balls, Work work) {
    for (;; balls.perturb(balls.attempt() + 1)) {
        try {
            return work();
        } catch (const Inconsistent&) {
            if (balls.attempt() == Balls::last_attempt) throw;
        }
    }
}

}  // namespace molpeel
