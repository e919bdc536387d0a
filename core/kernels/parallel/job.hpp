#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <vector>

#include "parallel/buffer.hpp"
#include "parallel/thread_pool.hpp"

namespace molpeel {

// Bad input, or input past a stated limit. Python sees molpeel.InputError.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// A run of consecutive items, and the thread that works on it.
struct Block {
    std::size_t index, begin, end;
    int thread;
};

inline std::size_t block_count(std::size_t items, std::size_t block_size) {
    return (items + block_size - 1) / block_size;
}

// The items for which wanted(item). They are counted in, since a branch might be a toss-up.
template <class Wanted>
Buffer<int> chosen_in(Block block, Wanted wanted) {
    Buffer<int> chosen(block.end - block.begin);
    std::size_t count = 0;
    for (int item = int(block.begin); item < int(block.end); ++item) {
        chosen[count] = item;
        count += wanted(item);
    }
    chosen.resize(count);
    return chosen;
}

// The threads that a kernel may use, and its line to the caller for progress and cancelling.
class Job {
  public:
    using Report = std::function<void(const char* stage, double fraction)>;

    // The stage of a short step within other stages, whose progress it would only disturb.
    static constexpr const char* unreported = nullptr;

    Job(int threads, Report report) : threads_(threads), report_(std::move(report)) {}

    int threads() const { return threads_; }

    // Reports at most twenty times a second, and throws if the caller wants to stop.
    // Only the thread that made the job may call it.
    void poll(const char* stage, double fraction) {
        const auto now = std::chrono::steady_clock::now();
        if (now - last_report_ < std::chrono::milliseconds(50)) return;
        last_report_ = now;
        report_(stage, fraction);
    }

    // Calls work(Block) for every block. Blocks do not depend on the number of threads, so
    // results that are kept per block and joined in order do not either. Calls cannot nest.
    template <class Work>
    void for_each_block(const char* stage, std::size_t items, std::size_t block_size, Work work) {
        const std::size_t blocks = block_count(items, block_size);
        std::atomic<std::size_t> next = 0;
        std::exception_ptr failure;
        std::mutex failure_lock;
        const auto run = [&](int thread) {
            try {
                for (std::size_t index; (index = next++) < blocks;) {
                    const std::size_t begin = index * block_size;
                    work(Block{index, begin, std::min(begin + block_size, items), thread});
                    if (thread == 0 && stage != unreported)
                        poll(stage, double(index + 1) / double(blocks));
                }
            } catch (...) {
                next = blocks;
                const std::lock_guard guard(failure_lock);
                if (!failure) failure = std::current_exception();
            }
        };
        pool_.run(int(std::min(blocks, std::size_t(threads_))), run);
        if (failure) std::rethrow_exception(failure);
    }

  private:
    int threads_;
    Report report_;
    ThreadPool pool_;
    std::chrono::steady_clock::time_point last_report_ = std::chrono::steady_clock::now();
};

}  // namespace molpeel
