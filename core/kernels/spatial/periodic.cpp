#include "spatial/periodic.hpp"

namespace molpeel {
namespace {

constexpr double most_boxes = 1000;
constexpr double clearance = 1e-2;  // Å, far more than rounding and the search's slack.

Vec3 combination(const Box& box, const Vec3& weights) {
    return weights.x * box[0] + weights.y * box[1] + weights.z * box[2];
}

Vec3 rounded(const Vec3& v) { return {std::rint(v.x), std::rint(v.y), std::rint(v.z)}; }

double largest_part(const Vec3& v) {
    return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
}

// Measures a vector in cell vectors.
class Fractions {
  public:
    explicit Fractions(const Box& box) {
        const auto& [a, b, c] = box;
        const double volume = dot(a, cross(b, c));
        duals_ = {cross(b, c) / volume, cross(c, a) / volume, cross(a, b) / volume};
    }

    Vec3 of(const Vec3& v) const {
        return {dot(duals_[0], v), dot(duals_[1], v), dot(duals_[2], v)};
    }
    // The most of each cell vector that a step of this length, in any direction, can hold.
    Vec3 of_length(double length) const {
        return length * Vec3{norm(duals_[0]), norm(duals_[1]), norm(duals_[2])};
    }

  private:
    Box duals_;
};

// The same lattice with short vectors, so that a slanted box is not taken for a thin one.
Box reduced(Box box) {
    for (bool shorter = true; shorter;) {
        shorter = false;
        for (int k = 0; k < 3; ++k) {
            const Vec3 b = box[(k + 1) % 3], c = box[(k + 2) % 3];
            for (const Vec3& step : {b, c, b + c, b - c}) {
                const Vec3 trial = box[k] - std::rint(dot(box[k], step) / norm2(step)) * step;
                if (!(norm2(trial) < 0.999 * norm2(box[k]))) continue;
                box[k] = trial;
                shorter = true;
            }
        }
    }
    return box;
}

Vector<int> repeats_for_width(const Box& box, double width) {
    const auto [x, y, z] = Fractions(box).of_length(width);
    const Vec3 repeats{std::ceil(x), std::ceil(y), std::ceil(z)};
    if (!(repeats.x * repeats.y * repeats.z <= most_boxes)) {
        throw InputError(
            "the periodic box is far smaller than an atom with its probe; check that the box is "
            "in Å, or use a smaller probe");
    }
    return repeats.as<int>();
}

template <class Visit>
void for_each_shift(const Vector<int>& first, const Vector<int>& last, Visit visit) {
    for (int z = first.z; z <= last.z; ++z) {
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) visit(Vector<int>{x, y, z});
        }
    }
}

void check_count(double images) {
    if (images <= double(Balls::most_atoms)) return;
    throw InputError(
        "with their periodic images the atoms are past the limit of 50,000,000; give fewer, or "
        "check that the box is in Å");
}

// Rounds places and cell vectors to multiples of one power of two, so that their sums are exact.
void snap(std::span<Vec3> places, Box& cell, std::span<const PeriodicBalls::Image> images) {
    double largest = 1;
    for (const auto& [site, shift] : images) {
        const Vec3 step = combination(cell, shift.as<double>());
        largest = std::max(largest, largest_part(places[site]) + largest_part(step));
    }
    const double steps = std::min(Balls::steps_per_unit, std::ldexp(1.0, 50 - std::ilogb(largest)));
    for (Vec3& place : places) place = rounded(steps * place) / steps;
    for (Vec3& vector : cell) vector = rounded(steps * vector) / steps;
}

}  // namespace

PeriodicBalls::PeriodicBalls(std::span<const Vec3> xyz, std::span<const double> radii,
                             const Box& given, double probe, double reach, Job& job)
    : rows_(xyz.size()) {
    Balls::check_limits(xyz, radii, probe);
    for (const Vec3& vector : given) {
        if (largest_part(vector) <= Balls::farthest) continue;
        throw InputError("the periodic box is past the limit of 1e8 Å; give a smaller one");
    }
    const double diameter = 2 * (probe + (radii.empty() ? 0 : std::ranges::max(radii)));
    const Box box = reduced(given);
    // Two images of one probe must not both cut a third either.
    const Vector<int> repeats = repeats_for_width(box, std::max(diameter, 4 * probe) + clearance);
    boxes_ = repeats.x * repeats.y * repeats.z;
    Box cell{double(repeats.x) * box[0], double(repeats.y) * box[1], double(repeats.z) * box[2]};

    std::vector<Vec3> places = fill_cell(xyz, radii, box, repeats, cell);
    find_images(places, cell, 1.00001 * diameter + reach + clearance);
    snap(places, cell, images_);
    Buffer<Vec3> centres(images_.size());
    Buffer<double> sizes(images_.size());
    for (std::size_t k = 0; k < images_.size(); ++k) {
        const auto& [site, shift] = images_[k];
        centres[k] = places[site] + combination(cell, shift.as<double>());
        sizes[k] = radii[sites_[site].row];
    }
    balls_ = std::make_shared<Balls>(centres, sizes, probe, job);
    perturb(0);
}

// The cell is centred on the atoms, so a molecule that fits in it stays in one piece.
std::vector<Vec3> PeriodicBalls::fill_cell(std::span<const Vec3> xyz, std::span<const double> radii,
                                           const Box& box, const Vector<int>& repeats,
                                           const Box& cell) {
    check_count(boxes_ * double(xyz.size()));
    std::vector<Vec3> places;
    if (xyz.empty()) return places;
    const Vec3 middle = Balls::middle_of(xyz);
    const Fractions fractions(cell);
    for (std::size_t row = 0; row < xyz.size(); ++row) {
        if (radii[row] == 0) continue;
        for_each_shift({1, 1, 1}, repeats, [&](const Vector<int>& count) {
            const Vec3 place = xyz[row] + combination(box, count.as<double>() - Vec3{1, 1, 1});
            places.push_back(place - combination(cell, rounded(fractions.of(place - middle))));
            sites_.push_back({int(row), 0, 0, 0});
        });
    }
    return places;
}

void PeriodicBalls::find_images(std::span<const Vec3> places, const Box& cell, double reach) {
    const Fractions fractions(cell);
    Bounds filled{{0, 0, 0}, {0, 0, 0}};
    for (const Vec3& place : places) filled = filled.with(fractions.of(place - places[0]));
    const Vec3 margin = fractions.of_length(reach);
    const auto floor = [](const Vec3& v) {
        return Vec3{std::floor(v.x), std::floor(v.y), std::floor(v.z)}.as<int>();
    };
    for (int index = 0; index < int(sites_.size()); ++index) {
        Site& site = sites_[index];
        site.first_image = int(images_.size());
        const Vec3 at = fractions.of(places[index] - places[0]);
        for_each_shift(-floor(at - filled.low + margin), floor(filled.high + margin - at),
                       [&](const Vector<int>& shift) {
                           if (shift == Vector<int>{0, 0, 0}) site.own_image = int(images_.size());
                           images_.push_back({index, shift});
                       });
        site.images = int(images_.size()) - site.first_image;
        check_count(double(images_.size()));
    }
}

void PeriodicBalls::perturb(int attempt) {
    if (attempt != balls_->attempt()) balls_->perturb(attempt);
    for (int ball = 0; ball < balls_->size(); ++ball) {
        balls_->perturb_like(ball, balls_->ball_of_row()[sites_[image(ball).site].own_image]);
    }
}

int PeriodicBalls::shifted(int ball, const Vector<int>& shift) const {
    const std::span<const Image> all = images_of(ball);
    const auto found = std::ranges::find(all, image(ball).shift + shift, &Image::shift);
    return found == all.end() ? -1 : balls_->ball_of_row()[&*found - images_.data()];
}

}  // namespace molpeel
