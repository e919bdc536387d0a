// The search for balls: a hierarchy of boxes, whose speed and memory depend neither on the balls'
// sizes nor on their spread. For all overlapping pairs at once, see neighbours.hpp; for many
// short searches among points, point_grid.hpp.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "spatial/bounds.hpp"

namespace molpeel {

class BallTree {
  public:
    static constexpr std::int32_t no_group = -1;

    BallTree() = default;
    // Balls of negative radius are left out. `groups`, if given, has a number from 0 for each
    // ball. The tree parts the groups first, so that a search leaves one out in a single step.
    explicit BallTree(std::span<const Ball> balls, std::span<const std::int32_t> groups = {});

    // Whether test(number) holds for any ball that meets `query`.
    template <class Test>
    bool any(const Ball& query, Test test) const {
        for (std::size_t n = 0; n < nodes_.size();) {
            const Node& node = nodes_[n];
            const double widest = node.largest_radius + query.radius;
            const bool met = node.centres.distance2(query.centre) <= widest * widest;
            n = met ? n + 1 : node.after;
            if (!met || !node.is_leaf()) continue;
            for (std::uint32_t k = node.begin; k < node.end; ++k) {
                const Item& item = items_[k];
                const double reach = item.ball.radius + query.radius;
                const bool meets = norm2(item.ball.centre - query.centre) <= reach * reach;
                if (meets && test(item.number)) return true;
            }
        }
        return false;
    }

    template <class Visit>
    void for_each(const Ball& query, Visit visit) const {
        any(query, [&](std::int32_t number) {
            visit(number);
            return false;
        });
    }

    // The gap to a ball's surface is negative inside it. Where nothing is found, number is -1.
    struct Nearest {
        double gap = infinity;
        std::int32_t number = -1;
        std::uint32_t place = 0;  // In the tree's own order.
    };

    Nearest nearest(const Vec3& point) const;

    // The nearest ball outside a group, if its gap is under `limit`; else the gap is `limit`.
    // `hint` is the answer for a point close by, which rules out most of the tree at once.
    Nearest nearest(const Vec3& point, double limit, std::int32_t skipped_group,
                    const Nearest& hint) const;

    // The nearest of some shapes, each of which lies within its ball. distance(number) is to one.
    template <class Distance>
    Nearest nearest_shape(const Vec3& point, Distance distance) const {
        Search search{point, no_group, {}};
        const auto offer = [&](std::uint32_t place) {
            const auto& [ball, number, group] = items_[place];
            if (!search.may_improve(norm2(ball.centre - point), ball.radius)) return;
            const double gap = distance(number);
            if (gap < search.best.gap) search.best = {gap, number, place};
        };
        if (!empty()) descend(0, search, offer);
        return search.best;
    }

    // The balls' numbers, near ones together.
    std::int32_t in_order(std::size_t place) const { return items_[place].number; }

    bool empty() const { return items_.empty(); }

  private:
    static constexpr std::uint32_t leaf_size = 12;
    static constexpr std::int32_t mixed_groups = -2;

    struct Item {
        Ball ball;
        std::int32_t number, group;
    };
    // In depth-first order; `after` is the first node that is not below this one.
    struct Node {
        Bounds centres;
        double largest_radius;
        std::int32_t group;
        std::uint32_t begin, end, after;

        bool is_leaf() const { return end - begin <= leaf_size; }
    };
    struct Search {
        Vec3 point;
        std::int32_t skipped_group;
        Nearest best;

        bool may_improve(double distance2, double radius) const {
            const double bound = best.gap + radius;
            return bound > 0 && distance2 < bound * bound;
        }
    };

    Node build(std::uint32_t begin, std::uint32_t end, std::span<const Vec3> group_centres);
    std::uint32_t split(std::span<Item> items, std::span<const Vec3> group_centres);

    // Calls offer(place) for every ball that may beat the best so far, nearer boxes first.
    template <class Offer>
    void descend(std::uint32_t index, const Search& search, const Offer& offer) const {
        const Node& node = nodes_[index];
        if (node.is_leaf()) {
            for (std::uint32_t place = node.begin; place < node.end; ++place) offer(place);
            return;
        }
        const auto to_box = [&](std::uint32_t child) {
            return std::pair(nodes_[child].centres.distance2(search.point), child);
        };
        auto nearer = to_box(index + 1), farther = to_box(nodes_[index + 1].after);
        if (farther.first < nearer.first) std::swap(nearer, farther);
        for (const auto& [distance2, child] : {nearer, farther}) {
            const Node& box = nodes_[child];
            if (box.group == search.skipped_group) continue;
            if (search.may_improve(distance2, box.largest_radius)) descend(child, search, offer);
        }
    }

    std::vector<Item> items_;
    std::vector<Node> nodes_;
};

}  // namespace molpeel
