// One face of the power diagram, within the balls: a disc that half-planes have cut.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace molpeel::interfaces {

struct Point2 {
    double u, v;

    friend Point2 operator+(Point2 a, Point2 b) { return {a.u + b.u, a.v + b.v}; }
    friend Point2 operator-(Point2 a, Point2 b) { return {a.u - b.u, a.v - b.v}; }
    friend Point2 operator*(double s, Point2 a) { return {s * a.u, s * a.v}; }
    friend double dot(Point2 a, Point2 b) { return a.u * b.u + a.v * b.v; }
    friend double cross(Point2 a, Point2 b) { return a.u * b.v - a.v * b.u; }
};

// The points p with dot(normal, p) <= offset. The normal may have any length, even none.
struct HalfPlane {
    Point2 normal;
    double offset;
};

// The disc is centred on the origin. Its area is a continuous function of the half-planes, with
// no choice of topology on the way, so lines that meet in one point need no special care.
class CutDisc {
  public:
    void reset(double radius) {
        radius_ = radius;
        const double side = 2 * radius;
        polygon_ = {{-side, -side}, {side, -side}, {side, side}, {-side, side}};
    }

    // Whether anything may be left.
    bool cut(const HalfPlane& half) {
        if (half.offset * half.offset >= radius_ * radius_ * dot(half.normal, half.normal)) {
            return half.offset >= 0;
        }
        kept_.clear();
        Point2 from = polygon_.back();
        double from_height = dot(half.normal, from) - half.offset;
        for (const Point2 to : polygon_) {
            const double height = dot(half.normal, to) - half.offset;
            if ((height > 0) != (from_height > 0)) {
                kept_.push_back(from + from_height / (from_height - height) * (to - from));
            }
            if (height <= 0) kept_.push_back(to);
            from = to;
            from_height = height;
        }
        polygon_.swap(kept_);
        return !polygon_.empty();
    }

    // The area. Also fills `outline`, anticlockwise, with arcs in steps of at most `step` radians,
    // and no two points in a row within `same` of each other.
    double measure(double step, double same, std::vector<Point2>& outline) {
        find_chords();
        outline.clear();
        double twice_area = 0;
        for (const Chord& chord : chords_) {
            twice_area += cross(chord.from, chord.to) + radius_ * radius_ * chord.then_sweep;
            outline.push_back(chord.from);
            // A lone chord needs a third point to enclose anything.
            const double least = chords_.size() == 1 ? 2 : 1;
            const double steps = std::max(std::ceil(chord.then_sweep / step), least);
            for (double k = 0; k < steps; ++k) {
                const double angle = chord.then_sweep * k / steps;
                outline.push_back(std::cos(angle) * chord.to +
                                  std::sin(angle) * Point2{-chord.to.v, chord.to.u});
            }
        }
        const auto close = [&](Point2 a, Point2 b) { return dot(a - b, a - b) <= same * same; };
        outline.erase(std::unique(outline.begin(), outline.end(), close), outline.end());
        while (outline.size() > 1 && close(outline.front(), outline.back())) outline.pop_back();
        return twice_area / 2;
    }

  private:
    // A straight part of the boundary, and the arc of the circle that leads to the next one.
    struct Chord {
        Point2 from, to;
        double then_sweep;
    };

    static double angle(Point2 a, Point2 b) { return std::atan2(cross(a, b), dot(a, b)); }

    // The polygon's edges outside the circle turn about the centre by as much as the arcs do.
    void find_chords() {
        chords_.clear();
        double leading_sweep = 0;
        const auto turn = [&](Point2 a, Point2 b) {
            (chords_.empty() ? leading_sweep : chords_.back().then_sweep) += angle(a, b);
        };
        Point2 from = polygon_.back();
        for (const Point2 to : polygon_) {
            const Point2 along = to - from;
            const double length2 = dot(along, along), aside = cross(from, along);
            const double room = radius_ * radius_ * length2 - aside * aside;
            const double half = std::sqrt(std::max(room, 0.0)), foot = -dot(from, along);
            const double enter = std::max(foot - half, 0.0), leave = std::min(foot + half, length2);
            if (enter < leave) {
                const Chord chord{from + enter / length2 * along, from + leave / length2 * along,
                                  0};
                if (enter > 0) turn(from, chord.from);
                chords_.push_back(chord);
                if (leave < length2) turn(chord.to, to);
            } else {
                turn(from, to);
            }
            from = to;
        }
        if (!chords_.empty()) {
            chords_.back().then_sweep += leading_sweep;
        } else if (leading_sweep > std::numbers::pi) {
            chords_.push_back({{radius_, 0}, {radius_, 0}, 2 * std::numbers::pi});
        }
    }

    double radius_ = 0;
    std::vector<Point2> polygon_, kept_;
    std::vector<Chord> chords_;
};

}  // namespace molpeel::interfaces
