#include "interfaces/sheet.hpp"

#include "interfaces/face.hpp"
#include "numeric/sign_filter.hpp"
#include "spatial/balls.hpp"

namespace molpeel::interfaces {
namespace {

constexpr double arc_step = 0.15;  // radians; the chords leave out 0.4% of a whole disc
constexpr std::size_t block_size = 64;

// The plane of `cap` as seen in that of `face`, in which (u, v) are axes about the disc's centre.
template <class Real>
HalfPlane seen_in(const Cap<Real>& face, const Vec3& u, const Vec3& v, const Cap<Real>& cap) {
    const Real cosine = dot(face.axis, cap.axis);
    const Vec3 normal = (cap.axis - cosine * face.axis).template as<double>();
    return {{dot(normal, u), dot(normal, v)}, double(cap.height - cosine * face.height)};
}

// One ball's cell: what the planes that it shares with its neighbours leave of it. Lengths are in
// units of its radius.
class Cell {
  public:
    Cell(const Balls& balls, std::span<const std::int32_t> units)
        : balls_(balls), units_(units), finder_(balls.grid()) {}

    // Adds the ball's faces towards later units.
    void add_faces(int ball, Sheet& sheet) {
        ball_ = ball;
        if (!balls_.copies(ball) || !find_walls()) return;
        for (const Wall& wall : walls_) {
            if (later(wall.other)) add_face(wall, sheet);
        }
    }

  private:
    struct Wall {
        Cap<double> cap;
        int other;
    };

    bool later(int other) const { return units_[balls_.row(other)] > units_[balls_.row(ball_)]; }

    // False if there can be no face.
    bool find_walls() {
        const std::span<const int> neighbours = finder_.around(ball_);
        if (std::ranges::none_of(neighbours, [&](int other) { return later(other); })) return false;
        walls_.clear();
        for (const int other : neighbours) {
            if (!balls_.copies(other)) continue;
            const Cap<double> cap = balls_.cap(ball_, other);
            if (cap.height <= -1) return false;
            if (cap.height < 1) walls_.push_back({cap, other});
        }
        // The nearest walls cut the most, so most faces vanish after a few cuts.
        std::ranges::sort(walls_, {}, [](const Wall& wall) { return wall.cap.height; });
        return true;
    }

    void add_face(const Wall& face, Sheet& sheet) {
        const auto& [axis, height] = face.cap;
        const Vec3 u = perpendicular(axis), v = cross(axis, u);
        disc_.reset(std::sqrt((1 - height) * (1 + height)));
        for (const Wall& wall : walls_) {
            if (&wall != &face && !disc_.cut(limit(face, u, v, wall))) return;
        }
        // Where cells meet in an edge or a point only, shrinking the balls opens a face this thin.
        const double radius = balls_.radius(ball_), thin = 100 * balls_.grain() / radius;
        const double area = disc_.measure(arc_step, thin, outline_);
        if (area <= thin || outline_.size() < 3) return;

        sheet.atoms.push_back({balls_.row(ball_), balls_.row(face.other)});
        sheet.areas.push_back(radius * radius * area);
        sheet.corners.push_back(std::int32_t(outline_.size()));
        const Vec3 centre = balls_.origin() + balls_.centre(ball_);
        for (const Point2 point : outline_) {
            sheet.outlines.push_back(centre + radius * (height * axis + point.u * u + point.v * v));
        }
    }

    // Where two walls nearly coincide, doubles cannot tell which of them hides the other.
    HalfPlane limit(const Wall& face, const Vec3& u, const Vec3& v, const Wall& wall) const {
        const HalfPlane half = seen_in(face.cap, u, v, wall.cap);
        const double apart =
            std::abs(half.normal.u) + std::abs(half.normal.v) + std::abs(half.offset);
        if (SignFilter<double>().clearly_positive(apart)) return half;
        return seen_in(balls_.cap<DoubleDouble>(ball_, face.other), u, v,
                       balls_.cap<DoubleDouble>(ball_, wall.other));
    }

    const Balls& balls_;
    std::span<const std::int32_t> units_;
    NeighbourFinder finder_;
    int ball_ = 0;
    std::vector<Wall> walls_;
    CutDisc disc_;
    std::vector<Point2> outline_;
};

template <class T>
void append(std::vector<T>& whole, const std::vector<T>& part) {
    whole.insert(whole.end(), part.begin(), part.end());
}

}  // namespace

Sheet build_sheet(Job& job, std::span<const Vec3> centres, std::span<const double> radii,
                  std::span<const std::int32_t> units, double probe) {
    const Balls balls(centres, radii, probe, job);
    std::vector<Sheet> parts(block_count(balls.size(), block_size));
    job.for_each_block("sheet", balls.size(), block_size, [&](Block block) {
        Cell cell(balls, units);
        for (std::size_t ball = block.begin; ball < block.end; ++ball) {
            cell.add_faces(int(ball), parts[block.index]);
        }
    });
    Sheet sheet;
    for (const Sheet& part : parts) {
        append(sheet.atoms, part.atoms);
        append(sheet.areas, part.areas);
        append(sheet.corners, part.corners);
        append(sheet.outlines, part.outlines);
    }
    return sheet;
}

}  // namespace molpeel::interfaces
