#pragma once

#include "project/own_build/partial_text.hpp"

#include <functional>

namespace clippy::own_build {

struct ConditionScope {
    /// Puts values in the place of `$(Property)` and `%(Metadata)`.
    std::function<std::string(std::string_view)> expand;
    std::function<Truth(const std::string& path)> exists;
};

/// An empty condition holds.
Truth evaluateCondition(std::string_view condition, const ConditionScope& scope);

/// The length of the `$(...)`, `%(...)` or `@(...)` that `text` starts with, or 0.
std::size_t lengthOfReference(std::string_view text);

} // namespace clippy::own_build
