#include "mesh/strips.hpp"

#include "mesh/half_edges.hpp"

namespace molpeel {
namespace {

using Index = std::int32_t;

class Stripper {
  public:
    Stripper(std::span<const Triangle> triangles, Index vertices)
        : edges_(triangles, vertices), used_(triangles.size()) {}

    Strips strips() {
        Strips found;
        std::vector<Index> best, trial;
        for (Index first = 0; first < size(); ++first) {
            if (used_[first]) continue;
            best.clear();
            for (Index turn = 0; turn < 3; ++turn) {
                walk(3 * first + turn, trial);
                if (trial.size() > best.size()) best.swap(trial);
            }
            found.starts.push_back(static_cast<Index>(found.corners.size()));
            found.corners.push_back(edges_.start(next(best[0])));
            found.corners.push_back(edges_.start(next(next(best[0]))));
            for (const Index tip : best) {
                found.corners.push_back(edges_.start(tip));
                used_[tip / 3] = true;
            }
        }
        return found;
    }

  private:
    Index size() const { return static_cast<Index>(used_.size()); }
    static Index next(Index corner) { return HalfEdges::next(corner); }

    // The corner that each triangle adds to a strip that turns left and right by turns.
    void walk(Index tip, std::vector<Index>& tips) {
        tips.clear();
        for (Index last = edges_.start(next(next(tip))); tip >= 0;) {
            tips.push_back(tip);
            used_[tip / 3] = true;
            const Index added = edges_.start(tip);
            tip = tips.size() % 2 ? free_tip(added, last) : free_tip(last, added);
            last = added;
        }
        for (const Index walked : tips) used_[walked / 3] = false;
    }

    // The third corner of an unused triangle that has this edge, or -1.
    Index free_tip(Index from, Index to) const {
        const Index edge = edges_.find(from, to, [&](Index found) { return !used_[found / 3]; });
        return edge < 0 ? -1 : next(next(edge));
    }

    HalfEdges edges_;
    std::vector<char> used_;
};

}  // namespace

Strips triangle_strips(std::span<const Triangle> triangles, Index vertices) {
    return Stripper(triangles, vertices).strips();
}

}  // namespace molpeel
