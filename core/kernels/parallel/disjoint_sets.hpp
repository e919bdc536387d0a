#pragma once

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <vector>

namespace molpeel {

// Sets that many threads may join at once. A set's root is its least member, whatever the order.
class DisjointSets {
  public:
    explicit DisjointSets(std::size_t items) : steps_(items) {}

    int root(int item) {
        while (const int step = steps_[item].load(std::memory_order_relaxed)) {
            // Any member nearer the root will do as a parent, so races here are harmless.
            const int further = steps_[item - step].load(std::memory_order_relaxed);
            if (further) steps_[item].store(step + further, std::memory_order_relaxed);
            item -= step + further;
        }
        return item;
    }

    void join(int a, int b) {
        while ((a = root(a)) != (b = root(b))) {
            int is_root = 0;
            if (steps_[std::max(a, b)].compare_exchange_strong(is_root, std::abs(a - b))) return;
        }
    }

  private:
    std::vector<std::atomic<int>> steps_;  // From each item back to its parent; 0 at a root.
};

}  // namespace molpeel
