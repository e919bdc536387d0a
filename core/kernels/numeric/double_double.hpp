#pragma once

#include <cmath>

namespace molpeel {

// A number held as the sum of two doubles: about 32 digits (Dekker 1971).
class DoubleDouble {
  public:
    DoubleDouble(double value = 0) : high_(value), low_(0) {}
    explicit operator double() const { return high_; }
    explicit operator float() const { return float(high_); }

    friend DoubleDouble operator-(const DoubleDouble& a) { return {-a.high_, -a.low_}; }
    friend DoubleDouble operator+(const DoubleDouble& a, const DoubleDouble& b) {
        const DoubleDouble highs = sum(a.high_, b.high_), lows = sum(a.low_, b.low_);
        const DoubleDouble partial = sum(highs.high_, highs.low_ + lows.high_);
        return sum(partial.high_, partial.low_ + lows.low_);
    }
    friend DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) { return a + -b; }
    friend DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
        const DoubleDouble highs = product(a.high_, b.high_);
        return sum(highs.high_, highs.low_ + (a.high_ * b.low_ + a.low_ * b.high_));
    }
    friend DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
        const double guess = a.high_ / b.high_;
        return sum(guess, (a - b * guess).high_ / b.high_);
    }
    friend DoubleDouble sqrt(const DoubleDouble& a) {
        const double guess = std::sqrt(a.high_);
        return guess > 0 ? sum(guess, (a - product(guess, guess)).high_ / (2 * guess)) : guess;
    }
    friend bool operator==(const DoubleDouble&, const DoubleDouble&) = default;
    friend bool operator<(const DoubleDouble& a, const DoubleDouble& b) {
        return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
    }
    friend bool operator>(const DoubleDouble& a, const DoubleDouble& b) { return b < a; }

  private:
    DoubleDouble(double high, double low) : high_(high), low_(low) {}

    static DoubleDouble sum(double a, double b) {
        const double rounded = a + b, b_part = rounded - a;
        return {rounded, (a - (rounded - b_part)) + (b - b_part)};
    }
    // Halves of 26 bits, whose products a double holds exactly.
    static DoubleDouble halves(double a) {
        const double scaled = 134217729.0 * a, high = scaled - (scaled - a);
        return {high, a - high};
    }
    static DoubleDouble product(double a, double b) {
        const double rounded = a * b;
        const DoubleDouble x = halves(a), y = halves(b);
        return {rounded, x.high_ * y.high_ - rounded + x.high_ * y.low_ + x.low_ * y.high_ +
                             x.low_ * y.low_};
    }

    double high_, low_;
};

}  // namespace molpeel
