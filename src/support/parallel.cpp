#include "support/parallel.hpp"

#include "support/thread.hpp"

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>

namespace clippy {

void forEachInParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    const auto drain = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++)
                work(index);
        } catch (...) {
            next = count;
            const std::lock_guard lock(mutex);
            if (!failure)
                failure = std::current_exception();
        }
    };
    if (threads == 0 && count > 1)
        threads = std::thread::hardware_concurrency();
    std::list<Thread> helpers;
    try {
        while (helpers.size() + 1 < std::min<std::size_t>(threads, count))
            helpers.emplace_back(drain);
    } catch (const std::system_error&) {
        // The threads that did start do all the work.
    }
    drain();
    helpers.clear();
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace clippy
