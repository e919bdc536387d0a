#pragma once

#include <cmath>

namespace molpeel {

// A number held as the sum of two doubles: about 32 digits (Dekker 1971).
class Precise {
  public:
    Precise(double value = 0) : high_(value), low_(0) {}
    explicit operator double() const { return high_; }
    explicit operator float() const { return float(high_); }

    friend Precise operator-(const Precise& a) { return {-a.high_, -a.low_}; }
    friend Precise operator+(const Precise& a, const Precise& b) {
        const Precise highs = sum(a.high_, b.high_), lows = sum(a.low_, b.low_);
        const Precise partial = sum(highs.high_, highs.low_ + lows.high_);
        return sum(partial.high_, partial.low_ + lows.low_);
    }
    friend Precise operator-(const Precise& a, const Precise& b) { return a + -b; }
    friend Precise operator*(const Precise& a, const Precise& b) {
        const Precise highs = product(a.high_, b.high_);
        return sum(highs.high_, highs.low_ + (a.high_ * b.low_ + a.low_ * b.high_));
    }
    friend Precise operator/(const Precise& a, const Precise& b) {
        const double guess = a.high_ / b.high_;
        return sum(guess, (a - b * guess).high_ / b.high_);
    }
    friend Precise sqrt(const Precise& a) {
        const double guess = std::sqrt(a.high_);
        return guess > 0 ? sum(guess, (a - product(guess, guess)).high_ / (2 * guess)) : guess;
    }
    friend bool operator==(const Precise&, const Precise&) = default;
    friend bool operator<(const Precise& a, const Precise& b) {
        return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
    }
    friend bool operator>(const Precise& a, const Precise& b) { return b < a; }

  private:
    Precise(double high, double low) : high_(high), low_(low) {}

    static Precise sum(double a, double b) {
        const double rounded = a + b, b_part = rounded - a;
        return {rounded, (a - (rounded - b_part)) + (b - b_part)};
    }
    // Halves of 26 bits, whose products a double holds exactly.
    static Precise halves(double a) {
        const double scaled = 134217729.0 * a, high = scaled - (scaled - a);
        return {high, a - high};
    }
    static Precise product(double a, double b) {
        const double rounded = a * b;
        const Precise x = halves(a), y = halves(b);
        return {rounded, x.high_ * y.high_ - rounded + x.high_ * y.low_ + x.low_ * y.high_ +
                             x.low_ * y.low_};
    }

    double high_, low_;
};

}  // namespace molpeel
