#pragma once

#include "host/record.hpp"
#include "rules/common/buffer_layouts.hpp"

namespace clippy::rules {

/// A `SharedBlock` as it outlives its unit, to be held against the host's structs.
struct KeptBlock {
    struct Member {
        Name name;
        FileRange at;
        host::Type::Holds holds = host::Type::Holds::Anything;
        /// The outermost length of an array; else 0.
        std::uint32_t length = 0;
        bool isPadding = false;
        /// Else it takes no room in the layouts.
        bool isSized = true;
    };

    SharedBlock::Kind kind = SharedBlock::Kind::Constants;
    Name name;
    Name buffer;
    FileRange at;
    /// Its members go by their own names, with no `.` before them.
    bool isCbuffer = false;
    std::vector<Member> members;
    /// How many members come before the first that has no size. From there on, an offset is only the least
    /// that it can be.
    std::size_t exactMembers = 0;
    /// How many members come before the first of whose place not even that much is known.
    std::size_t sureMembers = 0;
    /// Nothing unknown follows the last member either.
    bool isEndSure = false;
    /// The likeliest first, then those that flags unknown to the linter would give.
    std::vector<BufferLayout> layouts;
    /// Those that it would have if it were compiled for Vulkan after all.
    std::vector<BufferLayout> vulkanLayouts;
};

/// Keeps a `KeptBlock` for each of the unit's buffers and their structs.
void keepBlocks(Context& context);

} // namespace clippy::rules
