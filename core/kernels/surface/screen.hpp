// All the caps on one atom, in single precision. Most never touch the contour. The screen finds
// those that may, deepest first, so that only about a fifth of them are worked on in full.
#pragma once

#include <bit>
#include <span>

#include "spatial/balls.hpp"
#include "surface/contour.hpp"

namespace molpeel {

namespace screening {

using Vec3f = Vector<float>;

// Floats are off by 1e-7, and by 4e-4 after a square root near zero.
constexpr float slack = 1e-3f;
// A height at which a cap reaches nothing.
constexpr float absent = 8;
constexpr int index_bits = 0x7fff;
static_assert(most_neighbours <= index_bits);

// Each loop covers whole vectors. Unrolled, as Clang would have it, it would need a scalar tail.
constexpr std::size_t whole_vectors(std::size_t count) { return padded(count, 16); }

// Positive scores order like their bits, so one integer maximum finds the best and its index.
inline int ranked(float score, int index) {
    return (std::bit_cast<int>(score) & ~index_bits) | index;
}

inline Vec3f axis_at(const float* caps, std::size_t count, int k) {
    return {caps[k], caps[count + k], caps[2 * count + k]};
}

// On entry the axes are offsets, and the heights are yet to be divided by their lengths.
MOLPEEL_INLINE void normalise(float* __restrict x, float* __restrict y, float* __restrict z,
                              float* __restrict heights, std::size_t count) {
    MOLPEEL_LANES
    for (std::size_t k = 0; k < whole_vectors(count); ++k) {
        const float inverse = 1 / std::sqrt(x[k] * x[k] + y[k] * y[k] + z[k] * z[k] + 1e-36f);
        x[k] *= inverse;
        y[k] *= inverse;
        z[k] *= inverse;
        const float height = heights[k] * inverse, above = height > -2 ? height : -2;
        heights[k] = above < absent ? above : absent;
    }
}

MOLPEEL_INLINE int rank_by_size(const float* heights, std::size_t count) {
    int best = -1;
    MOLPEEL_LANES
    for (int k = 0; k < int(whole_vectors(count)); ++k) {
        best = std::max(best, ranked(1 + slack - heights[k], k));
    }
    return best;
}

// A cap reaches deepest at an end of the arc, or where it reaches deepest on the whole circle.
// That point is on the arc if the depth rises from the start and falls to the end; on an arc of
// over half a circle, one of the two is enough.
MOLPEEL_INLINE int rank_by_depth(const float* caps, std::size_t count, Cap<float> circle,
                                 Vec3f start, Vec3f end, int slopes_needed) {
    const Vec3f setting_out = cross(start, circle.axis), arriving = cross(end, circle.axis);
    const float radius2 = 1 - circle.height * circle.height;
    int best = -1;
    MOLPEEL_LANES
    for (int k = 0; k < int(whole_vectors(count)); ++k) {
        const Vec3f axis = axis_at(caps, count, k);
        const float cosine = dot(axis, circle.axis);
        const float on_circle =
            circle.height * cosine + std::sqrt(std::abs(radius2 * (1 - cosine * cosine)));
        const float at_start = dot(axis, start), at_end = dot(axis, end);
        const float at_ends = at_start > at_end ? at_start : at_end;
        const int slopes = (dot(axis, setting_out) > -1e-5f) + (dot(axis, arriving) < 1e-5f);
        const float reach = slopes >= slopes_needed ? on_circle : at_ends;
        best = std::max(best, ranked(reach + slack - caps[3 * count + k], k));
    }
    return best;
}

// Lowers each cap's clearance to that of its middle from the covering caps.
MOLPEEL_INLINE void lower_clearances(const float* __restrict caps, std::size_t count,
                                     std::span<const Cap<float>> covering,
                                     float* __restrict clearances) {
    for (const auto [axis, height] : covering) {
        MOLPEEL_LANES
        for (int k = 0; k < int(whole_vectors(count)); ++k) {
            const float clearance = height - dot(axis, axis_at(caps, count, k));
            clearances[k] = clearance < clearances[k] ? clearance : clearances[k];
        }
    }
}

MOLPEEL_INLINE int rank_by_exposure(const float* heights, const float* clearances,
                                    std::size_t count) {
    int best = -1;
    MOLPEEL_LANES
    for (int k = 0; k < int(whole_vectors(count)); ++k) {
        const float depth = 1 - heights[k];
        best = std::max(best, ranked((clearances[k] < depth ? clearances[k] : depth) + slack, k));
    }
    return best;
}

}  // namespace screening

class CapScreen {
  public:
    void load(const Balls& balls, int atom, std::span<const int> neighbours);

    std::span<const int> neighbours() const { return neighbours_; }

    // Each of these picks a cap that has not been handed out, or gives a negative number.
    int largest();
    int deepest_on(const Cap<float>& circle, const Vector<float>& start, const Vector<float>& end,
                   bool over_half);
    // One whose middle no cap that was handed out clearly covers.
    int uncovered();

    // Returns the neighbour of a pick.
    int hand_out(int pick);

  private:
    float* column(int index) { return columns_.data() + index * stride_; }

    Buffer<int> neighbours_;
    std::size_t stride_ = 0;
    Buffer<float> columns_;  // The axes' x, y and z, the heights, and the clearances.
    std::vector<Cap<float>> handed_out_;
    std::size_t cleared_ = 0;  // How many of those the clearances allow for.
};

MOLPEEL_INLINE void CapScreen::load(const Balls& balls, int atom, std::span<const int> neighbours) {
    neighbours_.resize(neighbours.size());
    stride_ = screening::whole_vectors(neighbours.size());
    columns_.resize(5 * stride_);
    handed_out_.clear();
    cleared_ = 0;
    float *x = column(0), *y = column(1), *z = column(2), *heights = column(3);
    const double per_diameter = 0.5 / balls.radius(atom);
    for (std::size_t k = 0; k < neighbours.size(); ++k) {
        const Vec3 offset = balls.offset(atom, neighbours[k]);
        const double lift = (norm2(offset) + balls.power_gap(atom, neighbours[k])) * per_diameter;
        neighbours_[k] = neighbours[k];
        x[k] = float(offset.x);
        y[k] = float(offset.y);
        z[k] = float(offset.z);
        heights[k] = balls.copies(neighbours[k]) ? float(lift) : 1e9f;
    }
    for (std::size_t k = neighbours.size(); k < stride_; ++k) {
        x[k] = y[k] = z[k] = 0;
        heights[k] = screening::absent;
    }
    screening::normalise(x, y, z, heights, stride_);
}

MOLPEEL_INLINE int CapScreen::largest() { return screening::rank_by_size(column(3), stride_); }

MOLPEEL_INLINE int CapScreen::deepest_on(const Cap<float>& circle, const Vector<float>& start,
                                         const Vector<float>& end, bool over_half) {
    return screening::rank_by_depth(column(0), stride_, circle, start, end, 2 - over_half);
}

MOLPEEL_INLINE int CapScreen::uncovered() {
    if (cleared_ == 0) std::fill_n(column(4), stride_, float(infinity));
    screening::lower_clearances(column(0), stride_, std::span(handed_out_).subspan(cleared_),
                                column(4));
    cleared_ = handed_out_.size();
    return screening::rank_by_exposure(column(3), column(4), stride_);
}

MOLPEEL_INLINE int CapScreen::hand_out(int pick) {
    const int k = pick & screening::index_bits;
    handed_out_.push_back({screening::axis_at(column(0), stride_, k), column(3)[k]});
    column(3)[k] = screening::absent;
    return neighbours_[k];
}

}  // namespace molpeel
