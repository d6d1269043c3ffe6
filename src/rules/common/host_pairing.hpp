#pragma once

#include "host/code.hpp"
#include "rules/common/host_comparison.hpp"

#include <set>

namespace clippy::rules {

/// Finds the struct that the host copies to a buffer. Nothing in the code says which that is, so it goes by
/// names, and a wrong pair costs more than a missed one.
class Pairing {
public:
    /// One serves one block. `shaderFiles` are the identities of all files that shaders read.
    Pairing(host::Code& code, const std::set<std::string_view>& shaderFiles)
        : code_(code), shaderFiles_(shaderFiles) {}

    /// `users` are the shaders that declare the block, or include it.
    std::optional<Comparison> search(const KeptBlock& block, std::span<const SourceFile* const> users);
    /// Of the structs that have the name, the nearest.
    std::optional<Comparison> pairWith(const KeptBlock& block, std::string_view name);
    /// Whether some other struct fits the buffer as well and agrees with it, and so may be what the host
    /// uploads.
    bool hasAlibi(const Comparison& pair, std::span<const SourceFile* const> users);
    std::vector<Comparison::Difference> differencesOf(const Comparison& pair);

private:
    bool belongTogether(const Comparison& pair, host::Link link) const;
    /// The surest to the block's file, or to any of its users.
    host::Link linkOf(std::uint32_t file, const KeptBlock& block, std::span<const SourceFile* const> users);
    bool isOfHost(const host::Record& record) const;

    host::Code& code_;
    const std::set<std::string_view>& shaderFiles_;
    std::unordered_map<std::uint32_t, host::Link> links_;
};

} // namespace clippy::rules
