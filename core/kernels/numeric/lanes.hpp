// Several numbers or vectors side by side, one in each lane of the processor's vectors.
#pragma once

#include <array>

#include "numeric/vector.hpp"
#include "numeric/vectorised.hpp"

namespace molpeel {

template <int lanes>
using Numbers = std::array<double, lanes>;

template <int lanes>
struct Vectors {
    Numbers<lanes> x, y, z;

    Vec3 operator[](int lane) const { return {x[lane], y[lane], z[lane]}; }
    void set(int lane, const Vec3& v) { x[lane] = v.x, y[lane] = v.y, z[lane] = v.z; }
};

}  // namespace molpeel
