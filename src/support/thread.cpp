#include "support/thread.hpp"

#include <system_error>

#ifdef _WIN32
#include <thread>
#else
#include <pthread.h>
#endif

namespace clippy {

#ifdef _WIN32

// Each thread gets the stack that the program was linked with.
struct Thread::Native {
    std::thread thread;
};

Thread::Thread(std::function<void()> work) : native_(std::make_unique<Native>()) {
    native_->thread = std::thread(std::move(work));
}

Thread::~Thread() {
    native_->thread.join();
}

#else

struct Thread::Native {
    std::function<void()> work;
    pthread_t thread{};
};

Thread::Thread(std::function<void()> work) : native_(std::make_unique<Native>()) {
    constexpr std::size_t stackBytes = std::size_t{8} << 20U;
    native_->work = std::move(work);
    const auto start = [](void* native) -> void* {
        static_cast<Native*>(native)->work();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stackBytes);
    const int error = pthread_create(&native_->thread, &attributes, start, native_.get());
    pthread_attr_destroy(&attributes);
    if (error != 0)
        throw std::system_error(error, std::generic_category(), "cannot start a thread");
}

Thread::~Thread() {
    pthread_join(native_->thread, nullptr);
}

#endif

} // namespace clippy
