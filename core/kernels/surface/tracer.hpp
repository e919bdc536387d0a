// Builds one atom's contour from its neighbours alone.
#pragma once

#include <tuple>

#include "spatial/balls.hpp"
#include "surface/outline.hpp"
#include "surface/screen.hpp"

namespace molpeel {

// One thread's workspace, so that nothing is allocated for each atom.
class alignas(128) Tracer {
  public:
    explicit Tracer(const Balls& balls) : balls_(balls), finder_(balls.grid()) {}

    // Labels are the neighbours. All three answers hold until the next call.
    const Outline& trace(int atom);
    std::span<const int> neighbours() const { return neighbours_; }
    bool needed_precision() const { return needed_precision_; }

  private:
    template <class Real>
    bool build_up(int atom, Contour<Real>& contour);
    template <class Real>
    int next_neighbour(Contour<Real>& contour);

    const Balls& balls_;
    NeighbourFinder finder_;
    std::span<const int> neighbours_;
    CapScreen screen_;
    std::tuple<Contour<double>, Contour<DoubleDouble>> contours_;
    Outline outline_;
    bool needed_precision_ = false;
};

// The accessible area of each of the caller's atoms.
std::vector<double> accessible_areas(const Balls& balls, Job& job);

// Small enough for two threads to share a small protein evenly, and to notice Ctrl-C in a crowd.
constexpr std::size_t atoms_per_block = 64;

}  // namespace molpeel
