#pragma once

#include <functional>
#include <memory>

namespace clippy {

/// A thread with a stack as large as the limits on nesting need, which `std::thread` lacks on macOS and musl.
/// It is joined when it goes out of scope.
class Thread {
public:
    /// Throws `std::system_error` if the system has no thread to give. `work` must not throw.
    explicit Thread(std::function<void()> work);
    ~Thread();
    Thread(const Thread&) = delete;
    Thread& operator=(const Thread&) = delete;

private:
    struct Native;
    std::unique_ptr<Native> native_;
};

} // namespace clippy
