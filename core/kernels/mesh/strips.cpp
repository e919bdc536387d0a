#include "mesh/strips.hpp"

namespace molpeel {
namespace {

using Index = std::int32_t;

class Stripper {
  public:
    Stripper(std::span<const Index> corners, Index vertices)
        : corners_(corners), latest_(vertices, -1), earlier_(corners.size()), used_(size()) {
        for (std::size_t corner = 0; corner < corners.size(); ++corner) {
            earlier_[corner] = latest_[corners[corner]];
            latest_[corners[corner]] = static_cast<Index>(corner);
        }
    }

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
            found.corners.push_back(corners_[next(best[0])]);
            found.corners.push_back(corners_[next(next(best[0]))]);
            for (const Index tip : best) {
                found.corners.push_back(corners_[tip]);
                used_[tip / 3] = true;
            }
        }
        return found;
    }

  private:
    Index size() const { return static_cast<Index>(corners_.size() / 3); }
    static Index next(Index corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }

    // The corner that each triangle adds to a strip that turns left and right by turns.
    void walk(Index tip, std::vector<Index>& tips) {
        tips.clear();
        for (Index last = corners_[next(next(tip))]; tip >= 0;) {
            tips.push_back(tip);
            used_[tip / 3] = true;
            const Index added = corners_[tip];
            tip = tips.size() % 2 ? free_tip(added, last) : free_tip(last, added);
            last = added;
        }
        for (const Index walked : tips) used_[walked / 3] = false;
    }

    // The third corner of an unused triangle that has this edge, or -1.
    Index free_tip(Index from, Index to) const {
        for (Index corner = latest_[from]; corner >= 0; corner = earlier_[corner])
            if (corners_[next(corner)] == to && !used_[corner / 3]) return next(next(corner));
        return -1;
    }

    std::span<const Index> corners_;
    std::vector<Index> latest_, earlier_;  // a linked list of the corners at each vertex
    std::vector<char> used_;
};

}  // namespace

Strips triangle_strips(std::span<const Index> corners, Index vertices) {
    return Stripper(corners, vertices).strips();
}

}  // namespace molpeel
