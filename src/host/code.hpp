#pragma once

#include "host/resolver.hpp"

#include <array>
#include <functional>

namespace clippy::host {

/// How surely a file of the host is the one that runs a shader.
enum class Link : std::uint8_t {
    /// Each lies nearer to other files of the other's kind, as in two samples of one repository.
    Apart,
    None,
    /// It names the shader in a string or has its stem, but so it may mean shaders in other folders.
    Likely,
    Sure,
};

/// The structs of one project. It reads a file only when a question leads there. For one thread.
class Code {
public:
    Code(const Index& index, FileStore& files);

    /// Whether a struct that has so many of the members is worth reading.
    using Sieve = std::function<bool(const Index::Record& record, std::size_t sharedMembers)>;

    /// `members` are distinct, and each is a `bareKeyOf`.
    std::vector<const Record*> recordsWith(std::span<const Key> members, const Sieve& isWanted);
    std::vector<const Record*> recordsNamed(std::string_view name);
    /// Those that have a member or a base of that type.
    std::vector<const Record*> recordsHolding(const Record& part);

    Link linkOf(std::uint32_t id, std::string_view shader);
    /// Whether a source file of the host includes the header, through others too.
    bool isCompiled(std::string_view header) const;
    /// Whether the struct has variables in the files next to its own, and `{}` initializes each.
    bool isAlwaysCleared(const Record& record);
    /// Whether the file reaches a header of Vulkan, or of glm, whose users mostly target it.
    bool mayUseVulkan(std::uint32_t id);
    const Index::File& file(std::uint32_t id) const { return index_.files()[id]; }

private:
    void addRecords(std::uint32_t file, const std::function<bool(const Declaration&)>& isWanted,
                    std::vector<const Record*>& records);

    /// Whether the file, or its header or source, has the stem as its own or in a string.
    bool names(std::uint32_t id, Key stem);
    const std::vector<Key>& filesNamedBy(std::uint32_t id);

    /// At any distance.
    const std::vector<std::uint32_t>& includersOf(std::uint32_t header);

    const Index& index_;
    FileStore& files_;
    std::unordered_map<std::uint32_t, bool> includesVulkan_;
    std::unordered_map<std::uint32_t, std::vector<Key>> namedFiles_;
    std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> includers_;
    /// Sorted, for each language.
    std::array<std::vector<std::string>, 2> sourceFiles_;
    /// For each stem of a shader, the folder of those that have it; empty if they lie in several.
    std::unordered_map<Key, std::string_view> shaderFolders_;
    Resolver resolver_;
};

} // namespace clippy::host
