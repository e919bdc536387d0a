// All the caps on one atom, in single precision. Most never touch the contour. The screen finds
// those that may, deepest first, so that only about a fifth of them are worked on in full.
#pragma once

#include <span>

#include "common/balls.hpp"
#include "surface/contour.hpp"

namespace molpeel {

class Screen {
  public:
    void load(const Balls& balls, int atom, std::span<const int> neighbours);

    // Each of these hands out a neighbour that has not been handed out before, or none.
    int largest();
    int deepest_on(const Cap<float>& circle, const Vector<float>& start, const Vector<float>& end,
                   bool over_half);
    // One whose middle no cap that was handed out clearly covers.
    int uncovered();

  private:
    int hand_out(int best);
    float* column(int index) { return columns_.data() + index * stride_; }

    std::span<const int> neighbours_;
    std::size_t stride_ = 0;
    Buffer<float> columns_;  // The axes' x, y and z, the heights, and one to work in.
    std::vector<Cap<float>> handed_out_;
};

}  // namespace molpeel
