#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace clippy {

/// Owns tree nodes and frees them all at once. It runs no destructors.
class Arena {
public:
    template <class T>
    T* make() {
        return new (allocate<T>(1)) T{};
    }

    template <class T>
    T* make(T value) {
        return new (allocate<T>(1)) T(std::move(value));
    }

    template <class T>
    std::span<T> copy(std::span<const T> items) {
        if (items.empty())
            return {};
        T* first = static_cast<T*>(allocate<T>(items.size()));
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
    static constexpr std::size_t alignment = 8;
    static constexpr std::size_t blockSize = 32768;

    /// Nodes are cut from a block on the spot, since a call to the resource for each costs more than most
    /// take to fill in.
    template <class T>
    void* allocate(std::size_t count) {
        static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= alignment);
        const std::size_t size = (sizeof(std::array<T, 1>) * count + alignment - 1) / alignment * alignment;
        if (size > free_.size()) {
            if (size > blockSize / 4)
                return memory_->allocate(size, alignment);
            free_ = {static_cast<std::byte*>(memory_->allocate(blockSize, alignment)), blockSize};
        }
        return std::exchange(free_, free_.subspan(size)).data();
    }

    std::unique_ptr<std::pmr::monotonic_buffer_resource> memory_ =
        std::make_unique<std::pmr::monotonic_buffer_resource>(blockSize);
    std::span<std::byte> free_;
};

} // namespace clippy
