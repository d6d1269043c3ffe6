#pragma once

#include "host/code.hpp"
#include "rules/common/host_comparison.hpp"

#include <set>

namespace clippy::rules {

/// Finds the struct that the host copies to a buffer. Nothing in the code says which that is, so it goes by
/// names, and a wrong pair costs more than a missed one.
class Pairing {
public:
    /// `shaderFiles` are the identities of all files that shaders read.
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
    /// How surely the two belong together.
    enum class Bond : std::uint8_t { None, Members, TypeName, Link, Definition };

    Bond bondOf(const Comparison& pair, std::span<const SourceFile* const> users);
    bool isLinked(std::uint32_t file, const KeptBlock& block, std::span<const SourceFile* const> users) const;
    bool isOfHost(const host::Record& record) const;

    host::Code& code_;
    const std::set<std::string_view>& shaderFiles_;
};

} // namespace clippy::rules
