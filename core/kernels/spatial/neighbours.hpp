// Which balls overlap, for every ball in turn. Where all but a few are of like size, one pass of
// vector instructions over the cells around does it. Otherwise the question goes to a BallTree.
#pragma once

#include "spatial/cell_grid.hpp"

namespace molpeel {

constexpr std::size_t most_neighbours = 30'000;

// One thread's way into a grid. It is fastest when asked about the balls in their order.
class NeighbourFinder {
  public:
    explicit NeighbourFinder(const CellGrid& grid) : grid_(grid) {}

    // Every other ball that overlaps this one, ascending, and perhaps some that nearly do.
    // The answer holds until the next call.
    std::span<const int> around(int ball);

  private:
    // More than floats lose in one cell.
    double slack() const { return 1e-6 * grid_.edge_; }

    // Each of these fills the start of `found_`, and returns the count.
    std::size_t find_in_cells(int ball);
    std::size_t find_in_fine_cells(int ball);
    std::size_t find_in_tree(int ball);
    void move_to_cell_of(int ball);

    const CellGrid& grid_;
    int home_ = -1, home_begin_ = 0, home_end_ = 0;
    Vec3 origin_{};
    Buffer<int> nearby_, unsorted_, found_;
    Buffer<float> columns_;
};

}  // namespace molpeel
