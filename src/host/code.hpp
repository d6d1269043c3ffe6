#pragma once

#include "host/resolver.hpp"

#include <functional>

namespace clippy::host {

/// The structs of one project. It reads a file only when a question leads there. For one thread.
class Code {
public:
    Code(const Index& index, FileStore& files) : index_(index), resolver_(index, files) {}

    /// Whether a struct that has so many of the members is worth reading.
    using Sieve = std::function<bool(const Index::Record& record, std::size_t sharedMembers)>;

    /// `members` are distinct, and each is a `bareKeyOf`.
    std::vector<const Record*> recordsWith(std::span<const Key> members, const Sieve& isWanted);
    std::vector<const Record*> recordsNamed(std::string_view name);
    /// Those that have a member or a base of that type.
    std::vector<const Record*> recordsHolding(const Record& part);

    /// Whether the file, or another with its stem, has the stem of `path` as its own or in a string.
    bool isLinked(std::uint32_t file, std::string_view path) const;
    /// Whether a source file of the host includes the header, through others too.
    bool isCompiled(std::string_view header) const;
    /// Whether the struct has variables in the files next to its own, and `{}` initializes each.
    bool isAlwaysCleared(const Record& record);
    /// Whether the file reaches a header of Vulkan, or of glm, whose users mostly target it.
    bool mayUseVulkan(std::uint32_t file);
    const Index::File& file(std::uint32_t id) const { return index_.files()[id]; }

private:
    void addRecords(std::uint32_t file, const std::function<bool(const Declaration&)>& isWanted,
                    std::vector<const Record*>& records);

    const Index& index_;
    Resolver resolver_;
};

} // namespace clippy::host
