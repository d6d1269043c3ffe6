#pragma once

#include <mutex>
#include <optional>
#include <unordered_map>

namespace clippy {

/// A cache that threads share. Each value is made once, outside the lock, and never moves.
template <class Key, class Value>
class OnceMap {
public:
    template <class Make>
    const Value& get(const Key& key, Make make) {
        Entry* entry = nullptr;
        {
            const std::lock_guard lock(mutex_);
            entry = &entries_[key];
        }
        const std::lock_guard lock(entry->mutex);
        if (!entry->value)
            entry->value.emplace(make());
        return *entry->value;
    }

private:
    struct Entry {
        std::mutex mutex;
        std::optional<Value> value;
    };
    std::mutex mutex_;
    std::unordered_map<Key, Entry> entries_;
};

} // namespace clippy
