// Puts a point at the middle of every empty circle that is too wide (Chew 1989). Such a circle
// lies within the patch and its caps, so a middle that is clear of the caps is on the patch.
//
// In each round, every patch tries one point. Lists are filtered by counting, since a branch would
// be a toss-up.
#include <bit>
#include <numeric>

#include "surface/mesh/patches.hpp"

namespace molpeel {

class SpherePatches::Refiner : Facets {
  public:
    explicit Refiner(SpherePatches& block) : Facets(std::move(block.facets_)), block_(block) {}

    MOLPEEL_INLINE Facets run() {
        make_room_for(2 * count);
        unplaced_end_ = unplaced_.data() + count;
        std::iota(unplaced_.data(), unplaced_end_, border);
        joined_to_.assign(block_.points_.size(), none);
        Buffer<Fan> fans(block_.patch_count_);
        Buffer<Fan*> unfinished, accepted(fans.size());
        for (Patch& patch : block_.patches()) {
            unfinished.push_back(&(fans[unfinished.size()] = first_fan(patch)));
        }
        while (!unfinished.empty()) {
            place_planes();
            std::size_t kept = 0;
            for (Fan* fan : unfinished) {
                unfinished[kept] = fan;
                fan->edge = edge_of(next_too_wide(*fan));
                kept += fan->edge != border;
            }
            unfinished.resize(std::exchange(kept, 0));
            for (Fan* fan : unfinished) fan->at = unit(planes_[facet_of(fan->edge)].normal);
            for (Fan* fan : unfinished) {
                accepted[kept] = fan;
                kept += clear_of_caps(*fan);
            }
            insert(std::span(accepted).first(kept));
        }
        return std::move(*this);
    }

  private:
    static constexpr int lanes = 16, window = 8;

    struct Plane {
        Vec3 normal;
        double height;  // Times the normal's length.
    };
    // The facets around a patch's newest point. They are laid clockwise, with it as last corner.
    struct Fan {
        Vec3 at;
        Patch* patch;
        int* queue_end;           // Of the patch's facets whose circles are to be checked.
        int checked, first_laid;  // Places in that queue.
        int point;
        int edge, end;  // The edge that the fan has reached, and the point at its end.
        int last;       // The first edge of the last facet that was laid.
    };

    MOLPEEL_INLINE void make_room_for(int more) {
        make_room(more);
        grow_to(planes_, count + more);
        grow_to(too_wide_, count + more);
        grow_to(unplaced_, count + more + lanes);
    }

    MOLPEEL_INLINE Fan first_fan(Patch& patch) {
        // The caps are widened, since a point too near an arc would make a sliver.
        const double margin = patch.gap / 3, cosine = std::sqrt(1 - margin * margin);
        for (Arc& arc : block_.arcs_of(patch)) {
            double& level = arc.cap.height;
            const double radius = std::sqrt(std::max(0.0, 1 - level * level));
            level = level < -cosine ? -1 : level * cosine - radius * margin;
        }
        const int facets = patch.end_facet - patch.first_facet;
        grow_to(patch.queue, facets + window);
        int* queue = patch.queue.data();
        for (int first = 0; first < facets; first += window) {
            std::iota(queue + first, queue + first + window, patch.first_facet + first);
        }
        return {{}, &patch, queue + facets, 0, 0, none, border, none, border};
    }

    // Finds the planes of the facets that have none yet, and judges their circles.
    MOLPEEL_INLINE void place_planes() {
        std::fill_n(unplaced_end_, lanes, border);
        for (const int* facets = unplaced_.data(); facets < unplaced_end_; facets += lanes) {
            std::array<Point, lanes> a, b, c;
            std::array<Plane, lanes> planes;
            std::array<std::int64_t, lanes> too_wide;
            const Point* points = block_.points_.data();
            const int* corners = starts.data();
            for (int k = 0; k < lanes; ++k) {
                const int* own = corners + edge_of(facets[k]);
                a[k] = points[own[0]], b[k] = points[own[1]], c[k] = points[own[2]];
            }
            MOLPEEL_LANES
            for (int k = 0; k < lanes; ++k) {
                const Vec3 normal = cross(b[k].at - a[k].at, c[k].at - a[k].at);
                const double height = dot(normal, a[k].at), squared = norm2(normal);
                const bool wide = height * std::abs(height) < a[k].least_cosine2 * squared;
                const bool all_rounding = squared < 1e-28;
                planes[k] = {normal, height};
                too_wide[k] = (wide & !all_rounding) ? 1 : 0;
            }
            for (int k = 0; k < lanes; ++k) {
                const int facet = facets[k];
                planes_[facet] = planes[k], too_wide_[facet] = int(too_wide[k]);
            }
        }
        unplaced_end_ = unplaced_.data();
        planes_[border] = {{}, 1};  // It sees no point,
        too_wide_[border] = 1;      // and ends the search of a queue.
    }

    // Gives the border if no circle is left that is too wide.
    MOLPEEL_INLINE int next_too_wide(Fan& fan) const {
        for (int k = 0; k < window; ++k) fan.queue_end[k] = border;
        const int* queue = fan.patch->queue.data();
        for (int first = fan.checked;; first += window) {
            unsigned found = 0;
            for (int k = window; k-- > 0;) found = 2 * found + too_wide_[queue[first + k]];
            if (found == 0) continue;
            fan.checked = first + std::countr_zero(found) + 1;
            return queue[fan.checked - 1];
        }
    }

    MOLPEEL_INLINE bool clear_of_caps(const Fan& fan) const {
        bool clear = true;
        for (const Arc& arc : block_.arcs_of(*fan.patch)) {
            clear &= dot(arc.cap.axis, fan.at) < arc.cap.height;
        }
        return clear;
    }

    // Adds a point to each hull. The facets that see it make way for its fan.
    MOLPEEL_INLINE void insert(std::span<Fan* const> fans) {
        make_room_for(2 * int(fans.size()));
        unplaced_end_ = unplaced_.data();
        grow_to(joined_to_, block_.points_.size() + fans.size());
        open_.assign(fans.begin(), fans.end());
        at_horizon_.resize(fans.size());
        for (Fan* fan : fans) start(*fan);
        for (std::size_t open = fans.size(); open > 0;) {
            std::size_t seen = 0, unseen = 0;
            for (Fan* fan : std::span(open_).first(std::exchange(open, 0))) {
                const bool widens = is_seen(*fan);
                open_[seen] = at_horizon_[unseen] = fan;
                seen += widens, unseen += !widens;
            }
            for (Fan* fan : std::span(open_).first(seen)) {
                (widen(*fan) ? open_[open++] : at_horizon_[unseen++]) = fan;
            }
            for (Fan* fan : std::span(at_horizon_).first(unseen)) {
                open_[open] = fan;
                open += lay_facet(*fan);
            }
        }
        for (const Fan* fan : fans)
            link(edge_of(fan->patch->queue[fan->first_laid], 1), fan->last + 2);
    }

    // A facet that waits to be laid has only its first edge, and across its last the next to wait.
    MOLPEEL_INLINE void start(Fan& fan) {
        Patch& patch = *fan.patch;
        if (double(patch.new_points.size()) * patch.gap * patch.gap > 32) {
            throw Inconsistent("the mesh of a face does not settle");  // More than could be packed.
        }
        const int first = fan.edge, second = edge_of(count), third = edge_of(count + 1);
        const int point = fan.point = block_.add_new_point(patch, fan.at, count);
        count += 2;
        joined_to_[point] = none;
        for (int k = 0; k < 3; ++k) joined_to_[starts[first + k]] = point;
        starts[second] = starts[first + 1], twins[second] = twins[first + 1];
        starts[third] = starts[first + 2], twins[third] = twins[first + 2];
        twins[third + 2] = second, twins[second + 2] = first, twins[first + 2] = border;
        fan.edge = third, fan.end = starts[first], fan.last = border;

        fan.first_laid = int(fan.queue_end - patch.queue.data());
        const auto facets = patch.end_facet - patch.first_facet + 2 * patch.new_points.size();
        grow_to(patch.queue, fan.first_laid + facets + window);
        fan.queue_end = patch.queue.data() + fan.first_laid;
    }

    // Whether the facet across the fan's edge sees its point. The plane settles all but near ties.
    MOLPEEL_INLINE bool is_seen(const Fan& fan) const {
        const int twin = twins[fan.edge];
        const auto& [normal, height] = planes_[facet_of(twin)];
        double above = dot(normal, fan.at) - height;
        if (std::abs(above) < 1e-13) [[unlikely]] {
            above = beyond(block_.at(fan.end), block_.at(starts[fan.edge]),
                           block_.at(starts[after(after(twin))]), fan.at);
        }
        return above > 0;
    }

    // Takes that facet into the fan, unless that would join a point to the new one twice.
    MOLPEEL_INLINE bool widen(Fan& fan) {
        const int near = fan.edge, second = after(twins[near]), third = after(second);
        const int opposite = starts[third], far = edge_of(facet_of(second));
        if (std::exchange(joined_to_[opposite], fan.point) == fan.point) return false;
        twins[near] = twins[second];
        twins[far] = twins[third], starts[far] = opposite, twins[far + 2] = near;
        fan.edge = far;
        return true;
    }

    // Returns whether another facet waits.
    MOLPEEL_INLINE bool lay_facet(Fan& fan) {
        const int edge = fan.edge, last = fan.last, end = fan.end, point = fan.point;
        int *const corners = &starts[edge], *const across = &twins[edge];
        const int waiting = across[2];
        fan.edge = waiting, fan.last = edge, fan.end = corners[0];
        corners[1] = end, corners[2] = point;
        twins[across[0]] = edge;
        link(edge + 1, last + 2);
        *unplaced_end_++ = *fan.queue_end++ = facet_of(edge);
        return waiting != border;
    }

    SpherePatches& block_;
    Buffer<Plane> planes_;
    Buffer<int> too_wide_;  // 0 or 1
    Buffer<int> unplaced_;  // Facets that have no plane yet.
    int* unplaced_end_ = nullptr;
    Buffer<int> joined_to_;  // For each point, the last new one that got an edge to it.
    Buffer<Fan*> open_, at_horizon_;
};

void SpherePatches::refine() {
    facets_ = widely_vectorised([&] { return Refiner(*this).run(); });
}

}  // namespace molpeel
