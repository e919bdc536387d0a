// Depths over a cube of grid cells, narrowing the local solvent as the cube is halved.
#pragma once

#include "lattice/marcher.hpp"
#include "solvent/local_solvent.hpp"

namespace molpeel::lattice {

struct Frame {
    Vec3 origin;
    double spacing;

    Vec3 at(const Vec3& position) const { return origin + spacing * position; }
    Ball around(const Cell& low, int side) const {
        return {at(low.as<double>() + (side / 2.0) * Vec3{1, 1, 1}), 0.86603 * side * spacing};
    }
};

inline Cell octant(const Cell& low, int side, int number) {
    return low + (side / 2) * Cell{number & 1, number >> 1 & 1, number >> 2};
}

// One local solvent for a brick, one for a half of it, and one for a cube of 2 × 2 × 2 cells.
class Octants {
  public:
    Octants(const Solvent& solvent, const Frame& frame)
        : frame_(frame), levels_(3, LocalSolvent(solvent)) {}

    // Calls record(site, depth) for each corner of a brick, and for each centre if `sites` is 2.
    // Depth changes no faster than distance, so a cube well away from the surface takes one value.
    template <class Record>
    void sample(const Cell& brick, int sites, Record record) {
        descend(brick, brick_side, 0, sites, record);
    }

    void enter(const Cell& brick) {
        levels_[0].gather(frame_.around(brick, brick_side));
        half_ = leaf_ = {-1, -1, -1};
    }

    // The solvent around the edges that belong to a cell of the brick last entered.
    const LocalSolvent& of(const Cell& cell) {
        const auto follow = [&](Cell& low, int level, int side) {
            const Cell wanted{cell.x & -side, cell.y & -side, cell.z & -side};
            if (wanted == low) return;
            low = wanted;
            levels_[level].narrow(levels_[level - 1], frame_.around(low, side));
        };
        follow(half_, 1, 4);
        follow(leaf_, 2, 2);
        return levels_[2];
    }

  private:
    template <class Record>
    void descend(const Cell& low, int side, int level, int sites, Record& record) {
        const Ball ball = frame_.around(low, side);
        LocalSolvent& here = levels_[level];
        if (level == 0) {
            here.gather(ball);
        } else {
            here.narrow(levels_[level - 1], ball);
        }
        const double depth = here.depth_at(ball.centre).value;
        const bool clear = std::abs(depth) > ball.radius;
        if (!clear && side > 2) {
            for (int k = 0; k < 8; ++k)
                descend(octant(low, side, k), side / 2, level + 1, sites, record);
            return;
        }
        for (int x = 0; x < side; ++x) {
            for (int y = 0; y < side; ++y) {
                for (int z = 0; z < side; ++z) {
                    for (int centred = 0; centred < sites; ++centred) {
                        const Site site{low + Cell{x, y, z}, centred};
                        const Vec3 point = frame_.at(site.position());
                        record(site, clear ? depth
                                           : here.depth_at(point, LocalSolvent::Need::sign).value);
                    }
                }
            }
        }
    }

    Frame frame_;
    std::vector<LocalSolvent> levels_;
    Cell half_, leaf_;
};

}  // namespace molpeel::lattice
