#include "pockets/network.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/double_double.hpp"
#include "pockets/triangulation.hpp"

namespace molpeel::pockets {
namespace {

// The point that has the same power to four balls.
template <class Real>
Vec3 orthocentre(std::span<const Ball> balls, const std::array<std::int32_t, 4>& corners) {
    const Ball& first = balls[corners[0]];
    std::array<Vector<Real>, 3> to;
    std::array<Real, 3> lift;
    for (int k = 0; k < 3; ++k) {
        const auto& [centre, radius] = balls[corners[k + 1]];
        to[k] = centre.as<Real>() - first.centre.as<Real>();
        lift[k] = norm2(to[k]) - (Real(radius) - first.radius) * (Real(radius) + first.radius);
    }
    const Real volume = dot(to[0], cross(to[1], to[2]));
    if constexpr (std::is_same_v<Real, double>) {
        const bool flat = volume * volume < 1e-10 * norm2(to[0]) * norm2(to[1]) * norm2(to[2]);
        if (flat) return orthocentre<DoubleDouble>(balls, corners);
    }
    const Vector<Real> sum = lift[0] * cross(to[1], to[2]) + lift[1] * cross(to[2], to[0]) +
                             lift[2] * cross(to[0], to[1]);
    return first.centre + (sum / (Real(2) * volume)).template as<double>();
}

Vec3 nearest_on_segment(const Vec3& from, const Vec3& to, const Vec3& point) {
    const double along = dot(point - from, to - from), length2 = norm2(to - from);
    if (along <= 0) return from;
    return along >= length2 ? to : from + along / length2 * (to - from);
}

// The atoms of a node, or without one corner, those of the edge that leads away from that corner.
class Walls {
  public:
    Walls(std::span<const Ball> grown, double probe, const Tetrahedron& tetrahedron,
          int but_corner = -1) {
        for (int k = 0; k < 4; ++k) {
            const auto& [centre, radius] = grown[tetrahedron.corners[k]];
            if (k != but_corner) atoms_[count_++] = {centre, radius - probe};
        }
    }

    double gap(const Vec3& point) const {
        double smallest = std::numeric_limits<double>::infinity();
        for (int k = 0; k < count_; ++k)
            smallest = std::min(smallest, norm(point - atoms_[k].centre) - atoms_[k].radius);
        return smallest;
    }

    // An edge is square to the plane of its three atoms, so one point is nearest to all of them.
    Vec3 neck(const Vec3& from, const Vec3& to) const {
        return nearest_on_segment(from, to, atoms_[0].centre);
    }

    // The first place on the way from `neck` to `node` that has room for a ball of that radius.
    Vec3 stop(const Vec3& neck, const Vec3& node, double radius) const {
        if (neck == node) return neck;
        const Vec3 way = unit(node - neck);
        double distance = 0;
        for (int k = 0; k < count_; ++k) {
            const Vec3 to_atom = atoms_[k].centre - neck;
            const double along = dot(to_atom, way), touching = atoms_[k].radius + radius;
            const double room = along * along + touching * touching - norm2(to_atom);
            if (room > 0) distance = std::max(distance, along + std::sqrt(room));
        }
        return neck + distance * way;
    }

  private:
    std::array<Ball, 4> atoms_{};
    int count_ = 0;
};

}  // namespace

Network build_network(std::span<const Vec3> xyz, std::span<const double> radii, Radii sizes,
                      Job& job) {
    Vec3 origin{};
    for (const Vec3& centre : xyz) origin += centre / double(xyz.size());
    std::vector<Ball> grown;
    std::vector<std::int32_t> rows;
    for (std::size_t row = 0; row < xyz.size(); ++row) {
        if (radii[row] == 0) continue;
        grown.push_back({xyz[row] - origin, radii[row] + sizes.probe});
        rows.push_back(std::int32_t(row));
    }
    const auto [balls, tetrahedra] = triangulate(grown, job);
    rows.resize(balls.size(), -1);

    Network network;
    std::vector<Ball> vertices(tetrahedra.size());
    std::vector<std::int32_t> node_of(tetrahedra.size(), -1);
    for (std::size_t k = 0; k < tetrahedra.size(); ++k) {
        const auto& corners = tetrahedra[k].corners;
        const Vec3 centre = orthocentre<double>(balls, corners);
        vertices[k] = {centre, Walls(balls, sizes.probe, tetrahedra[k]).gap(centre)};
        if (vertices[k].radius < sizes.least) continue;
        node_of[k] = std::int32_t(network.nodes.size());
        network.nodes.push_back({centre + origin, vertices[k].radius});
        network.atoms.push_back(
            {rows[corners[0]], rows[corners[1]], rows[corners[2]], rows[corners[3]]});
    }

    for (std::int32_t k = 0; k < std::int32_t(tetrahedra.size()); ++k) {
        for (int side = 0; side < 4; ++side) {
            const std::int32_t other = tetrahedra[k].neighbours[side];
            if (other < k || (node_of[k] < 0 && node_of[other] < 0)) continue;
            const Walls walls(balls, sizes.probe, tetrahedra[k], side);
            const Vec3 neck = walls.neck(vertices[k].centre, vertices[other].centre);
            const double width =
                std::min({walls.gap(neck), vertices[k].radius, vertices[other].radius});
            std::int32_t edge = -1;
            if (width >= sizes.least) {
                edge = std::int32_t(network.edges.size());
                network.edges.push_back({node_of[k], node_of[other]});
                network.necks.push_back({neck + origin, width});
            }
            for (const std::int32_t end : {k, other}) {
                const auto& [centre, radius] = vertices[end];
                if (width >= sizes.large || radius < sizes.large || node_of[end] < 0) continue;
                network.stops.push_back(walls.stop(neck, centre, sizes.large) + origin);
                network.stop_places.push_back({node_of[end], edge});
            }
        }
    }
    return network;
}

}  // namespace molpeel::pockets
