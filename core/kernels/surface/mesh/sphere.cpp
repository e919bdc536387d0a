#include "surface/mesh/sphere.hpp"

#include <numeric>

namespace molpeel {

void SphereMesher::clear() {
    points_.clear();
    caps_.clear();
    cycle_starts_.assign(1, 0);
    triangles_.clear();
    ears_.clear();
    twins_.clear();
    has_doubtful_chord_ = false;
}

void SphereMesher::close_cycle() { cycle_starts_.push_back(int(points_.size())); }

void SphereMesher::triangulate(double gap, double blur) {
    points_.empty() ? start_with_octahedron() : fill_boundary(blur);
    vectorised([&] { refine(gap); });
    if (ears_.empty() && !has_doubtful_chord_) return;
    triangles_.insert(triangles_.end(), ears_.begin(), ears_.end());
    split_shared_chords();
}

int SphereMesher::add_new_point(const Vec3& at) {
    points_.push_back({at, none, {none, none}, none});
    return int(points_.size()) - 1;
}

void SphereMesher::start_with_octahedron() {
    for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
        add_new_point(axis);
        add_new_point(-axis);
    }
    for (int octant = 0; octant < 8; ++octant) {
        const int x = octant & 1, y = octant >> 1 & 1, z = octant >> 2;
        add_triangle(x ^ y ^ z ? Triangle{x, 4 + z, 2 + y} : Triangle{x, 2 + y, 4 + z});
    }
    link_loose_edges();
}

// Puts a point at the middle of every empty circle that is too wide (Chew 1989). Such a circle
// lies within the patch and its caps, so a middle that is clear of the caps is on the patch.
MOLPEEL_INLINE void SphereMesher::refine(double gap) {
    const double least_cosine = 1 - gap * gap / 2;
    bool caps_widened = false;
    unchecked_.resize(triangles_.size());
    std::iota(unchecked_.begin(), unchecked_.end(), 0);
    for (std::size_t done = 0; done < unchecked_.size(); ++done) {
        const auto [a, b, c] = triangles_[unchecked_[done]];
        const Vec3 normal = cross(at(b) - at(a), at(c) - at(a));
        const double height = dot(normal, at(a)), squared = norm2(normal);
        if (height * std::abs(height) >= least_cosine * least_cosine * squared) continue;
        if (squared < 1e-28) continue;  // Its circle is all rounding.
        if (!std::exchange(caps_widened, true)) {
            // A point too near an arc would make a sliver.
            const double margin = gap / 3, cosine = std::sqrt(1 - margin * margin);
            for (auto& [axis, level] : caps_) {
                const double radius = std::sqrt(std::max(0.0, 1 - level * level));
                level = level < -cosine ? -1 : level * cosine - radius * margin;
            }
        }
        const Vec3 middle = normal / std::sqrt(squared);
        if (!clear_of_caps(middle)) continue;
        if (double(points_.size() - cycle_starts_.back()) * gap * gap > 32) {
            throw Inconsistent("the mesh of a face does not settle");  // More than could be packed.
        }
        insert(middle, unchecked_[done]);
    }
}

bool SphereMesher::clear_of_caps(const Vec3& point) const {
    bool clear = true;
    for (const auto& [axis, height] : caps_) clear &= dot(axis, point) < height;
    return clear;
}

// Adds a point to the hull: splits one triangle that sees it, then flips edges until none does.
// Every triangle around the point has it as its last corner.
MOLPEEL_INLINE void SphereMesher::insert(Vec3 position, int triangle) {
    const int point = add_new_point(position);
    const Triangle old = triangles_[triangle];
    const std::array<int, 4> across = twins_[triangle];
    const std::array<int, 3> fan{triangle, add_triangle({}), add_triangle({})};
    for (int k = 0; k < 3; ++k) {
        triangles_[fan[k]] = {old[k], old[after(k)], point};
        link(edge_of(fan[k], 0), across[k]);
        twins_[fan[k]][1] = edge_of(fan[after(k)], 2);
        twins_[fan[after(k)]][2] = edge_of(fan[k], 1);
        points_[old[k]].joined_to = point;
    }
    to_flip_.push_back(fan[0]);
    to_flip_.push_back(fan[1]);
    for (int near = fan[2];;) {
        if (const int edge = twins_[near][0]; edge != none) {
            const int far = triangle_of(edge), second = after(corner_of(edge)),
                      third = after(second);
            const int a = triangles_[near][0], b = triangles_[near][1];
            const int opposite = triangles_[far][third];
            if (points_[opposite].joined_to != point && beyond(b, a, opposite, position) > 0) {
                const int from_a = twins_[far][second], to_b = twins_[far][third];
                const int inner = twins_[near][1];
                triangles_[near] = {a, opposite, point};
                triangles_[far] = {opposite, b, point};
                twins_[far][1] = inner, twin_of(inner) = edge_of(far, 1);
                twins_[near][1] = edge_of(far, 2), twins_[far][2] = edge_of(near, 1);
                link(edge_of(near, 0), from_a);
                link(edge_of(far, 0), to_b);
                points_[opposite].joined_to = point;
                to_flip_.push_back(std::exchange(near, far));
                continue;
            }
        }
        unchecked_.push_back(near);
        if (to_flip_.empty()) return;
        near = to_flip_.back();
        to_flip_.pop_back();
    }
}

}  // namespace molpeel
