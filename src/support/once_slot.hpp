#pragma once

#include <memory>
#include <mutex>

namespace clippy {

/// Holds one value that threads share, of a type that its owner need not know. All users name the same type.
class OnceSlot {
public:
    template <class Value, class Make>
    const Value& get(Make make) const {
        const std::lock_guard lock(state_->mutex);
        if (!state_->value)
            state_->value = std::make_shared<const Value>(make());
        return *static_cast<const Value*>(state_->value.get());
    }

private:
    struct State {
        std::mutex mutex;
        std::shared_ptr<const void> value;
    };
    /// Apart, so that the owner can move.
    std::unique_ptr<State> state_ = std::make_unique<State>();
};

} // namespace clippy
