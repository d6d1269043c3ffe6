#pragma once

#include "source/file_store.hpp"

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace clippy {

/// Sends includes that start with `prefix`, such as `/Engine`, to a folder.
struct IncludeMapping {
    std::string prefix;
    std::string folder;

    bool operator==(const IncludeMapping&) const = default;
};

struct IncludeSearch {
    std::vector<std::string> folders;
    std::vector<IncludeMapping> mappings;

    /// Tried last, with the folder of the including file. Gives a path, or nothing.
    std::function<std::string(const std::string& from, std::string_view spelling)> findElsewhere;
    /// The folder of the project that it searches.
    std::string projectRoot;
    /// Gives the text that takes the place of a header that is not there, or null.
    const SourceFile* (*findStandIn)(FileStore& files, std::string_view spelling) = nullptr;

    /// The folders tried, in order: those of the open files from the innermost out, then the configured ones.
    std::vector<std::string_view> foldersFor(std::span<const SourceFile* const> openFiles) const;

    /// The path of the included file, or empty. For `<name>`, the configured folders come first.
    std::string find(FileStore& files, std::string_view spelling, bool isAngled,
                     std::span<const SourceFile* const> openFiles) const;
};

} // namespace clippy
