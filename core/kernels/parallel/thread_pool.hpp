#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace molpeel {

// Threads that stay for all the stages of one job. A small protein's stages are so short that
// starting a thread for each, or waking it, would cost a good part of them.
class ThreadPool {
  public:
    using Task = std::function<void(int thread)>;

    ~ThreadPool() {
        announce(nullptr);
        for (std::thread& worker : workers_) worker.join();
    }

    // Runs a task, which must not throw, on this thread as number 0 and on the workers.
    void run(int threads, const Task& task) {
        if (threads <= 1) return task(0);
        try {
            for (int thread = int(workers_.size()) + 1; thread < threads; ++thread) {
                workers_.emplace_back(&ThreadPool::serve, this, thread, round_.load());
            }
        } catch (const std::system_error&) {
            // The system has no more threads; those that started share the work.
        }
        busy_ = unsigned(workers_.size());
        announce(&task);
        task(0);
        while (const unsigned busy = busy_) await_change(busy_, busy);
    }

  private:
    void announce(const Task* task) {
        task_ = task;
        ++round_;
        wake_sleepers();
    }

    void serve(int thread, unsigned last_round) {
        for (await_change(round_, last_round); task_; await_change(round_, ++last_round)) {
            (*task_)(thread);
            if (--busy_ == 0) wake_sleepers();
        }
    }

    // Not atomic::wait, which libc++ on Windows does by polling, in naps of a whole timer tick.
    void await_change(const std::atomic<unsigned>& counter, unsigned old) {
        using Clock = std::chrono::steady_clock;
        const auto spin_until = Clock::now() + std::chrono::microseconds(300);
        while (counter == old && Clock::now() < spin_until) std::this_thread::yield();
        if (counter != old) return;
        std::unique_lock guard(sleep_lock_);
        changed_.wait(guard, [&] { return counter != old; });
    }

    void wake_sleepers() {
        const std::lock_guard guard(sleep_lock_);
        changed_.notify_all();
    }

    std::vector<std::thread> workers_;
    const Task* task_ = nullptr;
    std::atomic<unsigned> round_ = 0, busy_ = 0;
    std::mutex sleep_lock_;
    std::condition_variable changed_;
};

}  // namespace molpeel
