#pragma once

#include <memory>
#include <mutex>

namespace clippy {

/// Holds one value that threads share, of a type that its owner need not know. All users name the same type.
class OnceSlot {
public:
    template <class Value, class Make>
    const Value& get(Make make) const {
        const std::lock_guard lock(mutex_);
        if (!value_)
            value_ = std::make_shared<const Value>(make());
        return *static_cast<const Value*>(value_.get());
    }

private:
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const void> value_;
};

} // namespace clippy
