#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace clippy::lsp {

/// The absolute path of a `file:` URI; nothing for any other scheme.
std::optional<std::string> pathOfUri(std::string_view uri);

std::string uriOfPath(std::string_view path);

} // namespace clippy::lsp
