#pragma once

#include <cmath>
#include <limits>

namespace molpeel {

constexpr double infinity = std::numeric_limits<double>::infinity();

template <class Real>
struct Vector {
    Real x, y, z;

    template <class Other>
    Vector<Other> as() const {
        return {Other(x), Other(y), Other(z)};
    }
    friend Vector operator+(const Vector& a, const Vector& b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend Vector operator-(const Vector& a, const Vector& b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend Vector operator-(const Vector& a) { return {-a.x, -a.y, -a.z}; }
    friend Vector operator*(const Real& s, const Vector& a) { return {s * a.x, s * a.y, s * a.z}; }
    friend Vector operator/(const Vector& a, const Real& s) { return (Real(1) / s) * a; }
    Vector& operator+=(const Vector& b) { return *this = *this + b; }
    friend bool operator==(const Vector&, const Vector&) = default;
};

using Vec3 = Vector<double>;

template <class Real>
inline Real dot(const Vector<Real>& a, const Vector<Real>& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Real>
inline Vector<Real> cross(const Vector<Real>& a, const Vector<Real>& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Real>
inline Real norm2(const Vector<Real>& a) {
    return dot(a, a);
}

template <class Real>
inline Real norm(const Vector<Real>& a) {
    using std::sqrt;
    return sqrt(norm2(a));
}

template <class Real>
inline Vector<Real> unit(const Vector<Real>& a) {
    return a / norm(a);
}

// A unit vector at right angles to the unit vector `axis`.
template <class Real>
inline Vector<Real> perpendicular(const Vector<Real>& axis) {
    const bool near_x = std::abs(double(axis.x)) > 0.6;
    return unit(cross(axis, (near_x ? Vec3{0, 1, 0} : Vec3{1, 0, 0}).as<Real>()));
}

struct Ball {
    Vec3 centre;
    double radius;
};

}  // namespace molpeel
