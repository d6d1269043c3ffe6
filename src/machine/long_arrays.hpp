#pragma once

#include "machine/memory.hpp"

namespace clippy::ir {

/// The IR keeps one value for all the elements of a long local array. Here that value is the list of its
/// stores.
class LongArrays {
public:
    /// `array` with element `index` taken from `element`. Either may be a scalar that stands for every
    /// element.
    Datum stored(const sema::Type& type, Datum array, std::int64_t index, Datum element);
    /// A copy of an array in read-only memory, which is read only as its elements are needed.
    Datum copied(const sema::Type& type, const Memory::Address& first);
    /// Adds the length of its search to `steps`.
    Datum element(const sema::Type& type, Datum array, std::int64_t index, Memory& memory,
                  std::uint64_t& steps) const;
    std::size_t size() const { return links_.size(); }

private:
    struct Link {
        const sema::Type* type = nullptr;
        /// For a copy, its number in `copies_`.
        std::int64_t index = 0;
        bool isCopy = false;
        Datum element;
        Datum rest;
    };

    Datum add(const Link& link);

    std::vector<Link> links_;
    std::vector<Memory::Address> copies_;
};

/// Where a slot of a value lies among its components.
struct SlotPlace {
    std::uint32_t component = 0;
    /// The long arrays that it stands for the elements of: how many, and the innermost.
    std::uint32_t longArrays = 0;
    const sema::Type* array = nullptr;
};

SlotPlace placeOfSlot(const sema::Type& type, std::uint32_t slot);

} // namespace clippy::ir
