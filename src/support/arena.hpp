#pragma once

#include <memory>
#include <memory_resource>
#include <span>
#include <type_traits>
#include <vector>

namespace clippy {

/// Owns tree nodes and frees them all at once. It runs no destructors.
class Arena {
public:
    template <class T>
    T* make(T value = {}) {
        static_assert(std::is_trivially_destructible_v<T>);
        return new (memory_->allocate(sizeof(T), alignof(T))) T(std::move(value));
    }

    template <class T>
    std::span<T> copy(std::span<const T> items) {
        static_assert(std::is_trivially_destructible_v<T>);
        if (items.empty())
            return {};
        T* first = static_cast<T*>(memory_->allocate(items.size_bytes(), alignof(T)));
        std::uninitialized_copy(items.begin(), items.end(), first);
        return {first, items.size()};
    }

    template <class T>
    std::span<T> copy(const std::vector<T>& items) {
        return copy(std::span<const T>(items));
    }

    template <class T>
    std::span<T> list(std::initializer_list<T> items) {
        return copy(std::span<const T>(items.begin(), items.size()));
    }

private:
    static constexpr std::size_t firstBlock = 32768;
    std::unique_ptr<std::pmr::monotonic_buffer_resource> memory_ =
        std::make_unique<std::pmr::monotonic_buffer_resource>(firstBlock);
};

} // namespace clippy
