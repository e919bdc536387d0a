#pragma once

#include <cmath>

#include "numeric/vector.hpp"

namespace molpeel {

// A vector that turns clockwise about an axis at right angles to it, in equal steps.
class Spoke {
  public:
    Spoke(const Vec3& start, const Vec3& axis, double step)
        : now_(start), ahead_(cross(start, axis)), cosine_(std::cos(step)), sine_(std::sin(step)) {}

    const Vec3& operator*() const { return now_; }
    void advance() {
        const Vec3 turned = cosine_ * now_ + sine_ * ahead_;
        ahead_ = cosine_ * ahead_ - sine_ * now_;
        now_ = turned;
    }

  private:
    Vec3 now_, ahead_;
    double cosine_, sine_;
};

}  // namespace molpeel
