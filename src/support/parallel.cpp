#include "support/parallel.hpp"

#include "support/scoped.hpp"
#include "support/thread.hpp"

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>

namespace clippy {
namespace {

/// Counts the threads at work in one loop and in all the loops within it.
class Crew {
public:
    explicit Crew(unsigned most) : most_(most) {}

    bool tryToAdd() {
        static const unsigned cores = std::thread::hardware_concurrency();
        for (unsigned busy = busy_; busy < (most_ == 0 ? cores : most_);)
            if (busy_.compare_exchange_weak(busy, busy + 1))
                return true;
        return false;
    }
    void add() { ++busy_; }
    void remove() { --busy_; }

private:
    unsigned most_;
    std::atomic<unsigned> busy_ = 1;
};

thread_local Crew* currentCrew = nullptr;

class ParallelLoop {
public:
    ParallelLoop(std::size_t count, Crew& crew, const std::function<void(std::size_t)>& work)
        : count_(count), crew_(crew), work_(work) {}

    void run() {
        drain(true);
        if (!helpers_.empty()) {
            // While this thread waits, a loop within the helpers' work may use its core.
            crew_.remove();
            helpers_.clear();
            crew_.add();
        }
        if (failure_)
            std::rethrow_exception(failure_);
    }

private:
    void drain(bool addsHelpers) {
        const ScopedValue inside(currentCrew, &crew_);
        try {
            for (std::size_t index = next_++; index < count_; index = next_++) {
                addsHelpers = addsHelpers && addHelpers();
                work_(index);
            }
        } catch (...) {
            next_ = count_;
            const std::lock_guard lock(mutex_);
            if (!failure_)
                failure_ = std::current_exception();
        }
    }

    /// False if the system has no more threads, which leaves all the work to those that did start.
    bool addHelpers() {
        for (std::size_t left = count_ - std::min<std::size_t>(next_, count_); left > 0 && crew_.tryToAdd();
             --left) {
            try {
                helpers_.emplace_back([this] {
                    drain(false);
                    crew_.remove();
                });
            } catch (const std::system_error&) {
                crew_.remove();
                return false;
            }
        }
        return true;
    }

    std::size_t count_;
    Crew& crew_;
    const std::function<void(std::size_t)>& work_;
    std::atomic<std::size_t> next_ = 0;
    std::mutex mutex_;
    std::exception_ptr failure_;
    std::list<Thread> helpers_;
};

} // namespace

void forEachInParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work) {
    Crew own(threads);
    ParallelLoop(count, currentCrew ? *currentCrew : own, work).run();
}

} // namespace clippy
