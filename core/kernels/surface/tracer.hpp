// Builds each atom's contour from its neighbours alone.
#pragma once

#include <array>

#include "spatial/balls.hpp"
#include "surface/outline.hpp"
#include "surface/screen.hpp"

namespace molpeel {

// One thread's workspace, so that nothing is allocated for each atom.
//
// Each step on an atom needs the result of the last, which leaves most of the processor idle. So
// a batch of atoms take their steps in turn.
class alignas(128) Tracer {
  public:
    explicit Tracer(const Balls& balls) : balls_(balls), finder_(balls.grid()) {}

    // Calls visit(atom, outline) in order, for each atom of the block for which wanted(atom).
    // The outline's labels are the neighbours.
    template <class Wanted, class Visit>
    void trace(Block block, Wanted wanted, Visit visit) {
        for (int atom = int(block.begin); atom < int(block.end);) {
            int count = 0;
            for (; atom < int(block.end) && count < batch_size; ++atom) {
                if (wanted(atom)) start(batch_[count++], atom);
            }
            build_batch(count);
            for (int k = 0; k < count; ++k) visit(batch_[k].atom, finish(batch_[k]));
        }
    }

    // Of the atom that is being visited.
    std::span<const int> neighbours() const { return neighbours_; }
    bool needed_precision() const { return needed_precision_; }

  private:
    static constexpr int batch_size = 16;

    template <class Real>
    struct Draft {
        int atom = none;
        CapScreen screen;
        Contour<Real> contour;
        int pick = none;       // The screen's last answer.
        Cap<Real> cap{};       // What that covers,
        int neighbour = none;  // and whose it is.
        bool complete = false;
    };

    void start(Draft<double>& draft, int atom);
    void build_batch(int count);
    const Outline& finish(Draft<double>& draft);

    template <class Real>
    void load(Draft<Real>& draft, int atom, std::span<const int> neighbours);
    template <class Real>
    void build_up(std::span<Draft<Real>> drafts);
    template <class Real>
    static void pick_next(Draft<Real>& draft);

    const Balls& balls_;
    NeighbourFinder finder_;
    std::array<Draft<double>, batch_size> batch_;
    Draft<DoubleDouble> precise_;
    Outline outline_;
    std::span<const int> neighbours_;
    bool needed_precision_ = false;
};

// The accessible area of each of the caller's atoms.
std::vector<double> accessible_areas(const Balls& balls, Job& job);

// Small enough for two threads to share a small protein evenly, and to notice Ctrl-C in a crowd.
constexpr std::size_t atoms_per_block = 64;

}  // namespace molpeel
