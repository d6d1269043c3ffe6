#pragma once

#include "dialects/dialects.hpp"
#include "settings/config.hpp"

namespace clippy::lint {

struct InputFile {
    std::string path;
    /// The folder of its project, under which includes are looked for.
    std::string root;
    /// The user named it, rather than a folder that holds it.
    bool isNamed = false;
    /// It is linted only for what it shows of the headers that the user named.
    bool isIncluder = false;
};

/// Whether the extension is one that only headers have.
bool isHeaderName(std::string_view path);

/// Appends the shaders under `folder` that their configs take in, in the order of their names.
void findShaders(Project& project, ConfigFinder& configs, const std::string& folder,
                 std::vector<InputFile>& found, std::vector<std::string>* buildFiles = nullptr);

} // namespace clippy::lint
