// The nearest ball of another unit. SciPy's trees know neither radii nor units.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel::interfaces {

// A tree of boxes that parts the units first and then space, so that a search leaves out its own
// unit in one step.
class BallTree {
  public:
    // Units count from 0.
    BallTree(std::span<const Vec3> centres, std::span<const double> radii,
             std::span<const std::int32_t> units);

    // For each point, the nearest ball that is not of that point's unit, and the gap to its
    // surface, which is negative inside it. Where no gap is under `limit`, the row is -1 and the
    // gap is `limit`.
    void search(Job& job, std::span<const Vec3> points, std::span<const std::int32_t> units,
                double limit, std::span<std::int32_t> rows, std::span<double> gaps) const;

  private:
    static constexpr std::int32_t mixed = INT32_MIN;

    struct Item {
        Ball ball;
        std::int32_t row, unit;
    };
    struct Node {
        Vec3 low, high;  // the box of the centres
        double largest_radius;
        std::int32_t unit;           // of all its items, or `mixed`
        std::uint32_t begin, end;    // items
        std::uint32_t second_child;  // 0 in a leaf; the first child is the next node
    };
    struct Search {
        Vec3 point;
        std::int32_t unit;
        double gap;
        const Item* found;

        void offer(const Item& item);
    };

    std::uint32_t build(std::uint32_t begin, std::uint32_t end, std::span<const Vec3> unit_centres);
    void descend(std::uint32_t node, Search& search) const;

    std::vector<Item> items_;
    std::vector<Node> nodes_;
};

}  // namespace molpeel::interfaces
