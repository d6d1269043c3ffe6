#pragma once

#include "source/source_file.hpp"

#include <map>
#include <string>

namespace clippy::lsp {

/// Links to the rules' pages. They are inside the program, so each is copied to the user's cache folder the
/// first time it is needed; a link then works offline, and shows the page of this very version.
class PageLinks {
public:
    /// Empty if the page can't be written.
    const std::string& uriOf(const std::string& rule);
    /// Likewise for a copy of the declarations that are built in, or that stand in for an engine's header.
    std::string uriOf(const SourceFile& builtIn);

private:
    std::map<std::string, std::string> uris_;
};

} // namespace clippy::lsp
