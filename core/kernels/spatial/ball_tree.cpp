#include "spatial/ball_tree.hpp"

#include <algorithm>

namespace molpeel {
namespace {

double Vec3::* longest_axis(const Bounds& box) {
    const Vec3 size = box.high - box.low;
    if (size.x >= size.y && size.x >= size.z) return &Vec3::x;
    return size.y >= size.z ? &Vec3::y : &Vec3::z;
}

std::vector<Vec3> centres_of_groups(std::span<const Ball> balls,
                                    std::span<const std::int32_t> groups) {
    if (groups.empty()) return {};
    std::vector<Vec3> means(std::size_t(std::ranges::max(groups)) + 1);
    std::vector<double> counts(means.size());
    for (std::size_t k = 0; k < balls.size(); ++k) {
        Vec3& mean = means[groups[k]];
        mean += (balls[k].centre - mean) / ++counts[groups[k]];
    }
    return means;
}

}  // namespace

BallTree::BallTree(std::span<const Ball> balls, std::span<const std::int32_t> groups) {
    items_.reserve(balls.size());
    for (std::size_t k = 0; k < balls.size(); ++k) {
        const std::int32_t group = groups.empty() ? 0 : groups[k];
        if (balls[k].radius >= 0) items_.push_back({balls[k], std::int32_t(k), group});
    }
    if (!empty()) build(0, std::uint32_t(items_.size()), centres_of_groups(balls, groups));
}

BallTree::Node BallTree::build(std::uint32_t begin, std::uint32_t end,
                               std::span<const Vec3> group_centres) {
    const std::span<Item> items = std::span(items_).subspan(begin, end - begin);
    const std::size_t index = nodes_.size();
    Node node{{items[0].ball.centre, items[0].ball.centre}, 0, items[0].group, begin, end, 0};
    nodes_.push_back(node);
    if (node.is_leaf()) {
        for (const Item& item : items) {
            node.centres = node.centres.with(item.ball.centre);
            node.largest_radius = std::max(node.largest_radius, item.ball.radius);
            if (item.group != node.group) node.group = mixed_groups;
        }
    } else {
        const std::uint32_t middle = begin + split(items, group_centres);
        const Node first = build(begin, middle, group_centres);
        const Node second = build(middle, end, group_centres);
        node.centres = first.centres.with(second.centres);
        node.largest_radius = std::max(first.largest_radius, second.largest_radius);
        node.group = first.group == second.group ? first.group : mixed_groups;
    }
    node.after = std::uint32_t(nodes_.size());
    return nodes_[index] = node;
}

// Orders the items into two parts, and returns the size of the first. The order settles ties
// between equally near balls, so a change here moves results in their last bits.
std::uint32_t BallTree::split(std::span<Item> items, std::span<const Vec3> group_centres) {
    Bounds box{items[0].ball.centre, items[0].ball.centre};
    bool mixed = false;
    if (group_centres.empty()) {
        for (const Item& item : items) box = box.with(Bounds::around(item.ball));
    } else {
        for (const Item& item : items) {
            box = box.with(item.ball.centre);
            mixed |= item.group != items[0].group;
        }
    }
    const auto axis = longest_axis(box);
    const auto first = items.begin(), last = items.end();
    auto middle = first + items.size() / 2;
    if (!mixed) {
        std::nth_element(first, middle, last, [axis](const Item& a, const Item& b) {
            return a.ball.centre.*axis < b.ball.centre.*axis;
        });
        return std::uint32_t(middle - first);
    }
    const auto key = [&](const Item& item) {
        return std::pair(group_centres[item.group].*axis, item.group);
    };
    std::nth_element(first, middle, last,
                     [&](const Item& a, const Item& b) { return key(a) < key(b); });
    const auto pivot = key(*middle);
    middle = std::partition(first, last, [&](const Item& item) { return key(item) < pivot; });
    if (middle == first) {
        middle = std::partition(first, last, [&](const Item& item) { return key(item) == pivot; });
    }
    return std::uint32_t(middle - first);
}

BallTree::Nearest BallTree::nearest(const Vec3& point) const {
    return nearest(point, infinity, no_group, {});
}

BallTree::Nearest BallTree::nearest(const Vec3& point, double limit, std::int32_t skipped_group,
                                    const Nearest& hint) const {
    Search search{point, skipped_group, {limit}};
    const auto offer = [&search, items = items_.data()](std::uint32_t place) {
        const auto& [ball, number, group] = items[place];
        const double distance2 = norm2(ball.centre - search.point);
        if (!search.may_improve(distance2, ball.radius) || group == search.skipped_group) return;
        search.best = {std::sqrt(distance2) - ball.radius, number, place};
    };
    if (hint.number >= 0) offer(hint.place);
    if (!empty()) descend(0, search, offer);
    return search.best;
}

}  // namespace molpeel
