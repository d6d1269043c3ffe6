// Stands in for support/thread.cpp. Those who ask for a thread do the work themselves when they get none.
#include "support/thread.hpp"

#include <system_error>

namespace clippy {

struct Thread::Native {};

Thread::Thread(std::function<void()> /*work*/) {
    throw std::system_error(std::make_error_code(std::errc::not_supported), "cannot start a thread");
}

Thread::~Thread() = default;

} // namespace clippy
