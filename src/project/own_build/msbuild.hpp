#pragma once

#include "project/own_build/build_reading.hpp"

#include <map>

namespace clippy::own_build {

/// By names in lower case.
using NamedValues = std::map<std::string, std::string, std::less<>>;

struct ProjectItem {
    /// In lower case.
    std::string type;
    /// Empty for what the project's item definitions say of a type.
    std::string path;
    /// Their values are expanded, but keep escapes such as `%3B`.
    NamedValues metadata;
    std::size_t offset = 0;

    std::string_view operator[](std::string_view name) const;
};

/// Evaluates an MSBuild project, with what it imports, in its first release configuration. It gives the items
/// of `types` whose files exist, and the definitions of those types. Throws `Fault`.
std::vector<ProjectItem> evaluateProject(BuildReading& reading, std::span<const std::string_view> types);

std::string withoutEscapes(std::string_view value);

} // namespace clippy::own_build
