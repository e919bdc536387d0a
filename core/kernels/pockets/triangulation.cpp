// Balls are inserted one by one (Bowyer 1981; Watson 1981). Qhull, which SciPy has, takes several
// times as long and cannot be interrupted.
#include "pockets/triangulation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "numeric/double_double.hpp"
#include "spatial/ball_tree.hpp"

namespace molpeel::pockets {
namespace {

using Corners = std::array<std::int32_t, 4>;

constexpr double largest_nudge = 5e-7;  // Å along each axis
constexpr double rounding = 1e-13;      // of a determinant, against the size of its terms

std::uint64_t scrambled(std::uint64_t bits) {
    bits = (bits + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 32) * 0xd6e8feb86659fd93;
    return bits ^ bits >> 29;
}

Vec3 nudge(std::uint64_t number) {
    const auto along = [&](int axis) {
        return double(scrambled(3 * number + axis) >> 11) * 0x1p-52 - 1;
    };
    return largest_nudge * Vec3{along(0), along(1), along(2)};
}

template <class Real>
Vector<Real> offset(const Ball& from, const Ball& to) {
    return to.centre.as<Real>() - from.centre.as<Real>();
}

bool positively_oriented(const Ball& a, const Ball& b, const Ball& c, const Ball& d) {
    const Vec3 u = offset<double>(a, b), v = offset<double>(a, c), w = offset<double>(a, d);
    const double volume = dot(u, cross(v, w));
    if (volume * volume > rounding * rounding * norm2(u) * norm2(v) * norm2(w)) return volume > 0;
    using Real = DoubleDouble;
    return dot(offset<Real>(a, b), cross(offset<Real>(a, c), offset<Real>(a, d))) > Real(0);
}

// Positive if `ball` is nearer to the corners' orthocentre, by power, than they are. The second
// value bounds the square of the terms that make up the first.
template <class Real>
std::pair<Real, double> power_test(std::span<const Ball> balls, const Corners& corners,
                                   const Ball& ball) {
    std::array<Vector<Real>, 4> to;
    std::array<Real, 4> lift;
    double size = 0;
    for (int k = 0; k < 4; ++k) {
        const Ball& corner = balls[corners[k]];
        to[k] = offset<Real>(ball, corner);
        const Real squared = norm2(to[k]);
        const Real gap = (Real(corner.radius) - ball.radius) * (Real(corner.radius) + ball.radius);
        lift[k] = squared - gap;
        size = std::max(size, double(squared) + std::abs(double(gap)));
    }
    const Vector<Real> first = cross(to[0], to[1]), last = cross(to[2], to[3]);
    return {dot(lift[0] * to[1] - lift[1] * to[0], last) +
                dot(lift[2] * to[3] - lift[3] * to[2], first),
            size * size * size * size * size};
}

bool in_conflict(std::span<const Ball> balls, const Corners& corners, const Ball& ball) {
    const auto [value, size] = power_test<double>(balls, corners, ball);
    if (value * value > rounding * rounding * size) return value > 0;
    return power_test<DoubleDouble>(balls, corners, ball).first > DoubleDouble(0);
}

// Rounds of random balls, each round eight times the last and in spatial order, keep both the walk
// to a ball and the hole that it makes small (Amenta, Choi and Rote 2003).
std::vector<std::int32_t> insertion_order(std::span<const Ball> balls) {
    const BallTree tree(balls);
    std::vector<std::int32_t> order(balls.size());
    for (std::size_t k = 0; k < balls.size(); ++k) order[k] = tree.in_order(k);
    std::ranges::stable_sort(order, {}, [](std::int32_t number) {
        return -(std::countl_zero(scrambled(scrambled(number))) / 3);
    });
    return order;
}

class Builder {
  public:
    explicit Builder(std::span<const Ball> balls) : balls_(balls) {
        const auto far = std::int32_t(balls.size() - 4);
        tetrahedra_.reserve(7 * balls.size());
        add({{far, far + 1, far + 2, far + 3}, {-1, -1, -1, -1}});
    }

    void insert(std::int32_t ball) {
        const std::int32_t home = locate(balls_[ball]);
        if (!in_conflict(balls_, tetrahedra_[home].corners, balls_[ball])) return;
        dig_hole(home, ball);
        fill_hole(ball);
    }

    std::vector<Tetrahedron> finish() {
        std::vector<std::int32_t> numbers(tetrahedra_.size());
        for (const std::int32_t unused : unused_) numbers[unused] = -1;
        std::int32_t count = 0;
        for (std::size_t k = 0; k < numbers.size(); ++k) {
            if (numbers[k] == 0) tetrahedra_[numbers[k] = count++] = tetrahedra_[k];
        }
        tetrahedra_.resize(count);
        for (Tetrahedron& each : tetrahedra_) {
            for (std::int32_t& other : each.neighbours) other = other < 0 ? -1 : numbers[other];
        }
        return std::move(tetrahedra_);
    }

  private:
    struct Face {
        std::int32_t tetrahedron, side;
    };
    struct Verdict {
        std::int32_t ball = -1;  // the last one that the tetrahedron was tested against
        bool in_hole = false;
    };

    std::int32_t add(const Tetrahedron& tetrahedron) {
        if (unused_.empty()) {
            unused_.push_back(std::int32_t(tetrahedra_.size()));
            tetrahedra_.emplace_back();
            verdicts_.emplace_back();
        }
        newest_ = unused_.back();
        unused_.pop_back();
        tetrahedra_[newest_] = tetrahedron;
        return newest_;
    }

    // Walks through any face that the ball lies beyond. In a regular triangulation that ends.
    std::int32_t locate(const Ball& ball) const {
        std::int32_t here = newest_, before = -1;
        for (std::size_t steps = 0; steps <= tetrahedra_.size(); ++steps) {
            const auto& [corners, neighbours] = tetrahedra_[here];
            const auto lies_beyond = [&](int side) {
                const auto at = [&](int k) { return k == side ? ball : balls_[corners[k]]; };
                return neighbours[side] >= 0 && neighbours[side] != before &&
                       !positively_oriented(at(0), at(1), at(2), at(3));
            };
            int side = 0;
            while (side < 4 && !lies_beyond(side)) ++side;
            if (side == 4) return here;
            before = std::exchange(here, neighbours[side]);
        }
        throw InputError("the atoms lie too far apart to be triangulated; give them in parts");
    }

    // The tetrahedra in conflict with a ball are connected, and all their rim is seen from it.
    void dig_hole(std::int32_t home, std::int32_t ball) {
        hole_.assign(1, home);
        rim_.clear();
        verdicts_[home] = {ball, true};
        for (std::size_t k = 0; k < hole_.size(); ++k) {
            for (int side = 0; side < 4; ++side) {
                const std::int32_t other = tetrahedra_[hole_[k]].neighbours[side];
                if (other >= 0 && verdicts_[other].ball != ball) {
                    const Corners& corners = tetrahedra_[other].corners;
                    verdicts_[other] = {ball, in_conflict(balls_, corners, balls_[ball])};
                    if (verdicts_[other].in_hole) hole_.push_back(other);
                }
                if (other < 0 || !verdicts_[other].in_hole) rim_.push_back({hole_[k], side});
            }
        }
    }

    // Joins the ball to each face of the rim.
    void fill_hole(std::int32_t ball) {
        rim_edges_.assign(std::bit_ceil(4 * rim_.size()), {0, {-1, 0}});
        for (const auto [old, side] : rim_) {
            Tetrahedron fresh = tetrahedra_[old];
            fresh.corners[side] = ball;
            const std::int32_t number = add(fresh);
            if (const std::int32_t outer = fresh.neighbours[side]; outer >= 0)
                *std::ranges::find(tetrahedra_[outer].neighbours, old) = number;
            for (int step = 1; step < 4; ++step) {
                const auto [low, high] = std::minmax(fresh.corners[side ^ (step % 3 + 1)],
                                                     fresh.corners[side ^ ((step + 1) % 3 + 1)]);
                pair_up(std::uint64_t(low) << 32 | std::uint64_t(high), {number, side ^ step});
            }
        }
        unused_.insert(unused_.end(), hole_.begin(), hole_.end());
    }

    // Two new faces stand on each edge of the rim. The first waits in a hash table for the second.
    void pair_up(std::uint64_t edge, Face face) {
        for (std::size_t slot = scrambled(edge);; ++slot) {
            auto& [key, waiting] = rim_edges_[slot & (rim_edges_.size() - 1)];
            if (waiting.tetrahedron < 0) {
                key = edge;
                waiting = face;
                return;
            }
            if (key != edge) continue;
            tetrahedra_[face.tetrahedron].neighbours[face.side] = waiting.tetrahedron;
            tetrahedra_[waiting.tetrahedron].neighbours[waiting.side] = face.tetrahedron;
            return;
        }
    }

    std::span<const Ball> balls_;
    std::vector<Tetrahedron> tetrahedra_;
    std::vector<Verdict> verdicts_;
    std::vector<std::int32_t> unused_, hole_;
    std::vector<Face> rim_;
    std::vector<std::pair<std::uint64_t, Face>> rim_edges_;
    std::int32_t newest_ = 0;
};

}  // namespace

Triangulation triangulate(std::span<const Ball> given, Job& job) {
    std::vector<Ball> balls;
    double reach = 0;
    for (const auto& [centre, radius] : given) {
        balls.push_back({centre + nudge(balls.size()), radius});
        reach = std::max(reach, norm(centre) + radius);
    }
    const std::vector<std::int32_t> order = insertion_order(balls);
    for (const Vec3 way : {Vec3{1, 1, 1}, Vec3{1, -1, -1}, Vec3{-1, -1, 1}, Vec3{-1, 1, -1}})
        balls.push_back({20 * (reach + 50) * way + nudge(balls.size()), 0});

    Builder builder(balls);
    for (std::size_t k = 0; k < order.size(); ++k) {
        builder.insert(order[k]);
        if (k % 1024 == 0) job.poll("mapping the empty space", double(k) / double(order.size()));
    }
    std::vector<Tetrahedron> tetrahedra = builder.finish();
    return {std::move(balls), std::move(tetrahedra)};
}

}  // namespace molpeel::pockets
