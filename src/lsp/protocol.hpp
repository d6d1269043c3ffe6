#pragma once

#include "lsp/actions.hpp"
#include "lsp/page_links.hpp"

#include <nlohmann/json.hpp>

namespace clippy::lsp {

using Json = nlohmann::json;

enum class ErrorCode : std::int32_t {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    RequestFailed = -32803,
};

/// Becomes the error in a response.
struct ProtocolError : std::runtime_error {
    ProtocolError(ErrorCode kind, const std::string& message) : std::runtime_error(message), code(kind) {}
    ErrorCode code;
};

/// The member at the end of a path of keys, or null if any step is missing.
const Json& member(const Json& object, std::initializer_list<const char*> path);

/// Each throws `ProtocolError` unless the member is there with the right type.
const std::string& requireText(const Json& object, const char* key);
Position requirePosition(const Json& object, const char* key);

struct Settings {
    ShaderSettings shader;
    bool inlayHints = true;
    /// Why values were left out.
    std::vector<std::string> complaints;
};

/// Reads the `shaderClippy` section, given with or without that key round it.
Settings readSettings(const Json& given);
/// False for nothing, and for the settings of other servers alone.
bool holdsSettings(const Json& given);

/// What a code action runs in a client that takes only commands. Its one argument is the edit.
inline constexpr std::string_view applyEditCommand = "shader-clippy.applyEdit";

/// Of the Markdown that this server writes.
Json markup(std::string_view markdown, bool isUnderstood);

/// Converts between the linter's places and the protocol's structures.
class Translator {
public:
    explicit Translator(Workspace& workspace) : workspace_(workspace) {}

    PositionUnit unit = PositionUnit::Utf16;
    bool versionsEdits = false;
    bool takesActionLiterals = false;
    PageLinks pages;

    Span readRange(const Text& text, const Json& range) const;
    Json position(const Text& text, std::size_t offset) const;
    Json range(const Text& text, Span span) const;
    /// As the client spells it, if it is open.
    std::string uri(const std::string& file) const;
    Json diagnostic(const Finding& finding);
    Json workspaceEdit(std::span<const TextEdit> edits);
    Json codeAction(const Action& action, std::string_view kind);

private:
    Json range(const Place& place);

    Workspace& workspace_;
};

} // namespace clippy::lsp
