// Points sorted into a dense grid of small cells, by counting. It is for many searches of short
// reach, where a BallTree would take longer to build than this takes to answer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "numeric/vectorised.hpp"
#include "spatial/bounds.hpp"

namespace molpeel {

class PointGrid {
  public:
    struct Dot {
        Vec3 point;
        std::int32_t row;
    };

    PointGrid() = default;
    // Cells are `edge` wide, or wider where the dots would leave too many of them empty.
    PointGrid(std::span<const Vec3> points, double edge) {
        if (points.empty()) return;
        box_ = {points[0], points[0]};
        for (const Vec3& point : points) box_ = box_.with(point);
        const Vec3 size = box_.high - box_.low;
        const double most = std::min(cells_per_dot * double(points.size()), 1e8);
        while ((size.x / edge + 1) * (size.y / edge + 1) * (size.z / edge + 1) > most) edge *= 1.2;
        edge_ = edge;
        scale_ = 1 / edge;
        last_ = {int(size.x * scale_), int(size.y * scale_), int(size.z * scale_)};

        starts_.assign(number(last_) + 3, 0);
        for (const Vec3& point : points) ++starts_[number(cell(point)) + 2];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        dots_.resize(points.size());
        for (std::size_t k = 0; k < points.size(); ++k) {
            dots_[starts_[number(cell(points[k])) + 1]++] = {points[k], std::int32_t(k)};
        }
    }

    double edge() const { return edge_; }
    std::span<const Dot> dots() const { return dots_; }  // In the order of their cells.
    std::size_t cell_count() const { return dots_.empty() ? 0 : number(last_) + 1; }
    std::span<const Dot> in_cell(std::size_t k) const {
        return std::span(dots_).subspan(starts_[k], starts_[k + 1] - starts_[k]);
    }

    // Calls visit(dots) for runs of dots, which include all that are within `reach`.
    template <class Visit>
    MOLPEEL_INLINE void for_each_run(const Vec3& point, double reach, Visit visit) const {
        if (dots_.empty() || box_.distance2(point) > reach * reach) return;
        const Vec3 half{reach, reach, reach};
        const Cell low = cell(point - half), high = cell(point + half);
        for (int z = low.z; z <= high.z; ++z) {
            for (int y = low.y; y <= high.y; ++y) {
                const std::int32_t first = starts_[number({low.x, y, z})];
                const std::int32_t end = starts_[number({high.x, y, z}) + 1];
                if (first < end) visit(std::span(dots_).subspan(first, end - first));
            }
        }
    }

    // A dot that is fairly near, or null. It is null only if none is within `limit`.
    const Dot* near(const Vec3& point, double limit) const {
        const Dot* best = nullptr;
        double least = infinity;
        for (double reach = edge_ / 2; !dots_.empty(); reach *= 2) {
            for_each_run(point, std::min(reach, limit), [&](std::span<const Dot> run) {
                for (const Dot& dot : run) {
                    const double distance2 = norm2(dot.point - point);
                    best = distance2 < least ? &dot : best;
                    least = std::min(least, distance2);
                }
            });
            if (best || !(reach < limit)) break;
        }
        return best;
    }

  private:
    static constexpr double cells_per_dot = 16;
    using Cell = Vector<int>;

    Cell cell(const Vec3& point) const {
        const Vec3 place = scale_ * (Bounds::most(point, box_.low) - box_.low);
        return Bounds::least(place, last_.as<double>()).as<int>();
    }
    std::size_t number(const Cell& at) const {
        return (std::size_t(at.z) * (last_.y + 1) + at.y) * (last_.x + 1) + at.x;
    }

    Bounds box_{};
    double edge_ = 1, scale_ = 1;
    Cell last_{};
    std::vector<std::int32_t> starts_;  // Each cell's first dot.
    std::vector<Dot> dots_;
};

}  // namespace molpeel
