// A hierarchy of boxes over balls of any sizes, whose memory does not depend on their spread.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "numeric/vector.hpp"

namespace molpeel {

struct Bounds {
    Vec3 low, high;

    static Bounds around(const Ball& ball) {
        const Vec3 half{ball.radius, ball.radius, ball.radius};
        return {ball.centre - half, ball.centre + half};
    }
    static Vec3 least(const Vec3& a, const Vec3& b) {
        return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
    }
    static Vec3 most(const Vec3& a, const Vec3& b) { return -least(-a, -b); }
    Bounds with(const Bounds& other) const {
        return {least(low, other.low), most(high, other.high)};
    }
    bool meets(const Bounds& other) const {
        return (low.x <= other.high.x) & (low.y <= other.high.y) & (low.z <= other.high.z) &
               (other.low.x <= high.x) & (other.low.y <= high.y) & (other.low.z <= high.z);
    }
    bool meets(const Ball& ball) const {
        return norm2(ball.centre - most(low, least(high, ball.centre))) <=
               ball.radius * ball.radius;
    }
};

class BallTree {
  public:
    BallTree() = default;
    // Balls of negative radius are left out.
    explicit BallTree(std::span<const Ball> balls) {
        for (std::size_t k = 0; k < balls.size(); ++k) {
            if (balls[k].radius >= 0) items_.push_back({balls[k], std::int32_t(k)});
        }
        if (!items_.empty()) build(0, items_.size());
    }

    // Whether test(number) holds for any ball that meets `query`.
    template <class Test>
    bool any(const Ball& query, Test test) const {
        for (std::size_t n = 0; n < nodes_.size();) {
            const Node& node = nodes_[n];
            const bool met = node.box.meets(query);
            n = met ? n + 1 : node.after;
            if (!met || node.end - node.begin > leaf_size) continue;
            for (std::uint32_t k = node.begin; k < node.end; ++k) {
                const auto& [ball, number] = items_[k];
                const double reach = ball.radius + query.radius;
                if (norm2(ball.centre - query.centre) <= reach * reach && test(number)) return true;
            }
        }
        return false;
    }

    template <class Visit>
    void for_each(const Ball& query, Visit visit) const {
        any(query, [&](std::int32_t number) { return visit(number), false; });
    }

    // The balls' numbers, near ones together.
    std::int32_t in_order(std::size_t k) const { return items_[k].number; }

    bool empty() const { return items_.empty(); }

  private:
    static constexpr std::uint32_t leaf_size = 12;

    struct Item {
        Ball ball;
        std::int32_t number;
    };
    // In depth-first order; `after` is the first node that is not below this one.
    struct Node {
        Bounds box;
        std::uint32_t begin, end, after;
    };

    void build(std::size_t begin, std::size_t end) {
        Bounds box = Bounds::around(items_[begin].ball);
        for (std::size_t k = begin; k < end; ++k) box = box.with(Bounds::around(items_[k].ball));
        const std::size_t own = nodes_.size(), middle = (begin + end) / 2;
        nodes_.push_back({box, std::uint32_t(begin), std::uint32_t(end), 0});
        if (end - begin > leaf_size) {
            const Vec3 size = box.high - box.low;
            const auto axis = size.x >= std::max(size.y, size.z) ? &Vec3::x
                              : size.y >= size.z                 ? &Vec3::y
                                                                 : &Vec3::z;
            std::nth_element(items_.begin() + begin, items_.begin() + middle, items_.begin() + end,
                             [axis](const Item& a, const Item& b) {
                                 return a.ball.centre.*axis < b.ball.centre.*axis;
                             });
            build(begin, middle);
            build(middle, end);
        }
        nodes_[own].after = std::uint32_t(nodes_.size());
    }

    std::vector<Item> items_;
    std::vector<Node> nodes_;
};

}  // namespace molpeel
