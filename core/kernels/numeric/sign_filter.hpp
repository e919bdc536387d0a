// Every decision about topology is the sign of a value, and goes through a SignFilter.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <type_traits>

#include "numeric/double_double.hpp"

namespace molpeel {

// Two parts of a result disagree. The caller starts again with another perturbation.
struct Inconsistent : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Values are of order one, and rounded by 1e-16. A corner divides that by the square root of a
// value that has itself passed this margin, so it is off by 1e-11 at most.
constexpr double usual_margin = 1e-9;

// Gives signs, and remembers whether doubles could have got one wrong.
template <class Real>
class SignFilter {
  public:
    explicit SignFilter(double margin = usual_margin) : margin_(margin) {}

    bool positive(const Real& value) {
        if constexpr (rounds) closest_ = std::min(closest_, std::abs(value));
        return value > Real(0);
    }
    // The same as `asked && positive(value)`, with no branch.
    bool positive_if(bool asked, const Real& value) {
        if constexpr (rounds) closest_ = std::min(closest_, std::abs(value) + double(!asked));
        return asked & (value > Real(0));
    }
    double margin() const { return margin_; }
    // Whether the value is positive beyond doubt. Asking casts no doubt.
    bool clearly_positive(const Real& value) const { return value > Real(rounds ? margin_ : 0); }
    void mark_in_doubt() { closest_ = 0; }
    bool in_doubt() const { return closest_ <= (rounds ? margin_ : 0); }

  private:
    static constexpr bool rounds = std::is_same_v<Real, double>;
    double margin_, closest_ = 1;
};

// Calls work(double()), and work(DoubleDouble()) if that returns false to say that it was in doubt.
template <class Work>
void with_enough_precision(Work work) {
    if (work(double())) return;
    if (!work(DoubleDouble())) throw Inconsistent("a contour does not close");
}

}  // namespace molpeel
