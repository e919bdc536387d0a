#include "interfaces/tree.hpp"

#include <algorithm>
#include <utility>

namespace molpeel::interfaces {
namespace {

constexpr std::uint32_t leaf_size = 12;

double Vec3::* longest_axis(const Vec3& size) {
    if (size.x >= size.y && size.x >= size.z) return &Vec3::x;
    return size.y >= size.z ? &Vec3::y : &Vec3::z;
}

Vec3 least(const Vec3& a, const Vec3& b) {
    return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}

Vec3 most(const Vec3& a, const Vec3& b) {
    return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

// Whether sqrt(distance2) < bound.
bool closer(double distance2, double bound) { return bound > 0 && distance2 < bound * bound; }

}  // namespace

BallTree::BallTree(std::span<const Vec3> centres, std::span<const double> radii,
                   std::span<const std::int32_t> units) {
    if (centres.empty()) return;
    std::vector<Vec3> unit_centres(std::size_t(*std::max_element(units.begin(), units.end())) + 1);
    std::vector<double> counts(unit_centres.size());
    items_.reserve(centres.size());
    for (std::size_t row = 0; row < centres.size(); ++row) {
        items_.push_back({{centres[row], radii[row]}, std::int32_t(row), units[row]});
        Vec3& mean = unit_centres[units[row]];
        mean += (centres[row] - mean) / ++counts[units[row]];
    }
    build(0, std::uint32_t(items_.size()), unit_centres);
}

std::uint32_t BallTree::build(std::uint32_t begin, std::uint32_t end,
                              std::span<const Vec3> unit_centres) {
    const auto first = items_.begin() + begin, last = items_.begin() + end;
    Node node{first->ball.centre, first->ball.centre, 0, first->unit, begin, end, 0};
    for (auto item = first; item != last; ++item) {
        node.low = least(node.low, item->ball.centre);
        node.high = most(node.high, item->ball.centre);
        node.largest_radius = std::max(node.largest_radius, item->ball.radius);
        if (item->unit != first->unit) node.unit = mixed;
    }
    const auto index = std::uint32_t(nodes_.size());
    nodes_.push_back(node);
    if (end - begin <= leaf_size) return index;

    const auto axis = longest_axis(node.high - node.low);
    auto middle = first + (end - begin) / 2;
    if (node.unit == mixed) {
        const auto place = [&](const Item& item) {
            return std::pair(unit_centres[item.unit].*axis, item.unit);
        };
        std::nth_element(first, middle, last,
                         [&](const Item& a, const Item& b) { return place(a) < place(b); });
        const auto pivot = place(*middle);
        middle = std::partition(first, last, [&](const Item& item) { return place(item) < pivot; });
        if (middle == first) {
            middle =
                std::partition(first, last, [&](const Item& item) { return place(item) == pivot; });
        }
    } else {
        std::nth_element(first, middle, last, [&](const Item& a, const Item& b) {
            return a.ball.centre.*axis < b.ball.centre.*axis;
        });
    }
    const auto split = std::uint32_t(middle - items_.begin());
    build(begin, split, unit_centres);
    const std::uint32_t second_child = build(split, end, unit_centres);
    nodes_[index].second_child = second_child;
    return index;
}

inline void BallTree::Search::offer(const Item& item) {
    const double distance2 = norm2(item.ball.centre - point);
    if (!closer(distance2, gap + item.ball.radius) || item.unit == unit) return;
    gap = std::sqrt(distance2) - item.ball.radius;
    found = &item;
}

void BallTree::descend(std::uint32_t index, Search& search) const {
    const Node& node = nodes_[index];
    if (node.second_child == 0) {
        for (std::uint32_t item = node.begin; item < node.end; ++item) search.offer(items_[item]);
        return;
    }
    const auto to_box = [&](std::uint32_t child) {
        const Node& box = nodes_[child];
        return std::pair(norm2(least(most(search.point, box.low), box.high) - search.point), child);
    };
    auto nearer = to_box(index + 1), farther = to_box(node.second_child);
    if (farther.first < nearer.first) std::swap(nearer, farther);
    for (const auto& [distance2, child] : {nearer, farther}) {
        const Node& box = nodes_[child];
        if (box.unit != search.unit && closer(distance2, search.gap + box.largest_radius)) {
            descend(child, search);
        }
    }
}

void BallTree::search(Job& job, std::span<const Vec3> points, std::span<const std::int32_t> units,
                      double limit, std::span<std::int32_t> rows, std::span<double> gaps) const {
    job.for_each_block("gaps", points.size(), 1024, [&](Block block) {
        const Item* last = nullptr;
        for (std::size_t k = block.begin; k < block.end; ++k) {
            Search search{points[k], units[k], limit, nullptr};
            // Points come in spatial order, so the last answer rules out most of the tree.
            if (last) search.offer(*last);
            if (!nodes_.empty()) descend(0, search);
            last = search.found;
            rows[k] = last ? last->row : -1;
            gaps[k] = search.gap;
        }
    });
}

}  // namespace molpeel::interfaces
