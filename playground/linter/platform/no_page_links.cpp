// Stands in for lsp/page_links.cpp. There is no cache folder to link to, and the page shows the rules itself.
#include "lsp/page_links.hpp"

namespace clippy::lsp {

const std::string& PageLinks::uriOf(const std::string& rule) {
    return uris_[rule];
}

std::string PageLinks::uriOf(const SourceFile& /*builtIn*/) {
    return {};
}

} // namespace clippy::lsp
