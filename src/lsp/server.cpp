#include "lsp/server.hpp"

#include "lsp/hover.hpp"
#include "lsp/inbox.hpp"
#include "lsp/lanes.hpp"
#include "lsp/navigation.hpp"
#include "lsp/split_hints.hpp"
#include "lsp/transport.hpp"
#include "lsp/uri.hpp"
#include "settings/config.hpp"
#include "source/paths.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

constexpr std::string_view quickFixKind = "quickfix";
constexpr std::string_view fixAllKind = "source.fixAll.shader-clippy";

bool listHolds(const Json& list, std::string_view word) {
    return std::any_of(list.begin(), list.end(), [&](const Json& item) {
        return item.is_string() && item.get_ref<const std::string&>() == word;
    });
}

/// Whether a request for code actions takes this kind, by its name or by a name above it.
bool asksFor(const Json& only, std::string_view kind) {
    const std::size_t dot = kind.rfind('.');
    return only.empty() || listHolds(only, kind) ||
           (dot != std::string_view::npos && asksFor(only, kind.substr(0, dot)));
}

class Server {
public:
    Server(std::FILE* input, std::FILE* output) : output_(output), inbox_(input) {}

    int run() {
        constexpr std::chrono::milliseconds pollInterval(500);
        for (;;) {
            const std::optional<Message> message = inbox_.take(pollInterval);
            if (message && message->method == "exit")
                return phase_ == Phase::ShutDown ? 0 : 1;
            try {
                if (message)
                    handle(*message);
                else if (workspace_.pollDisk() || workspace_.resumeHostChecks())
                    owesDiagnostics_ = true;
                // Some requests look at the disk too.
                if (std::exchange(seenRevision_, workspace_.revision()) != workspace_.revision())
                    owesDiagnostics_ = true;
                if (std::exchange(owesSettings_, false))
                    pullSettings();
                // A request for completions follows its edit at once, and should not wait behind a lint.
                constexpr std::chrono::milliseconds requestGap(3);
                if (message && message->method == "textDocument/didChange" &&
                    std::exchange(wasAskedSinceEdit_, false))
                    inbox_.awaitMessage(requestGap);
                if (inbox_.isEmpty())
                    catchUp();
            } catch (const std::exception& error) {
                // Trying again at every poll would only repeat the message.
                owesDiagnostics_ = owesDiagnostics_ && message.has_value();
                tell("window/logMessage",
                     fmt::format("{}: {}", message ? message->method : "linting", error.what()));
            }
        }
    }

private:
    enum class Phase : std::uint8_t { New, Running, ShutDown };

    void send(Json message) {
        message["jsonrpc"] = "2.0";
        writeMessage(output_, message.dump(-1, ' ', false, Json::error_handler_t::replace));
    }

    void tell(std::string_view method, const std::string& warning) {
        send({{"method", method}, {"params", {{"type", 2}, {"message", warning}}}});
    }

    void ask(std::string_view method, Json params = {}) {
        Json request = {{"id", ++lastRequest_}, {"method", method}};
        if (!params.is_null())
            request["params"] = std::move(params);
        send(std::move(request));
    }

    void refuse(const Json& id, ErrorCode code, std::string_view why) {
        send({{"id", id}, {"error", {{"code", static_cast<int>(code)}, {"message", why}}}});
    }

    void handle(const Message& message) {
        if (message.error)
            return refuse(message.id, message.error->code, message.error->what());
        if (message.isResponse)
            return takeSettings(message);
        if (message.id.is_null()) {
            if (phase_ == Phase::Running)
                notice(message.method, message.params);
            return;
        }
        try {
            send({{"id", message.id}, {"result", answer(message)}});
        } catch (const ProtocolError& error) {
            refuse(message.id, error.code, error.what());
        } catch (const std::exception& error) {
            refuse(message.id, ErrorCode::Internal, error.what());
        }
    }

    Json answer(const Message& request) {
        if (phase_ == Phase::ShutDown)
            throw ProtocolError(ErrorCode::InvalidRequest, "the server has shut down");
        if (request.method == "initialize")
            return initialize(request.params);
        if (phase_ == Phase::New)
            throw ProtocolError(ErrorCode::NotInitialized, "the first request must be `initialize`");
        if (request.method == "shutdown") {
            phase_ = Phase::ShutDown;
            return {};
        }
        if (request.method == "workspace/executeCommand")
            return execute(request.params);
        const auto stopIfCancelled = [&] {
            if (inbox_.holdsCancellationOf(request.id))
                throw ProtocolError(ErrorCode::Cancelled, "the request was cancelled");
        };
        const auto warn = [&](const std::string& warning) { tell("window/showMessage", warning); };
        if (std::optional<Json> result =
                navigation_.answer(request.method, request.params, {stopIfCancelled, warn})) {
            wasAskedSinceEdit_ = wasAskedSinceEdit_ || request.method == "textDocument/completion" ||
                                 request.method == "textDocument/signatureHelp" ||
                                 request.method == "textDocument/definition";
            if (request.method == "shader-clippy/choosePermutation")
                owesDiagnostics_ = owesHints_ = true;
            return std::move(*result);
        }
        if (request.method == replayMethod) {
            catchUp();
            return replayFinding(views_, translator_, request.params);
        }
        const auto handler = request.method == "textDocument/hover"        ? &Server::hover
                             : request.method == "textDocument/codeAction" ? &Server::codeActions
                             : request.method == "textDocument/inlayHint"  ? &Server::inlayHints
                                                                           : nullptr;
        if (!handler)
            throw ProtocolError(ErrorCode::MethodNotFound,
                                fmt::format("unknown method `{}`", request.method));

        // Editors send requests with each keystroke, and the diagnostics should not wait behind them.

        catchUp();
        stopIfCancelled();
        Document* document = documentOf(request.params);
        Json result = document ? (this->*handler)(*document, request.params) : Json();
        stopIfCancelled();
        return result;
    }

    Json execute(const Json& params) {
        const Json& arguments = member(params, {"arguments"});
        if (requireText(params, "command") != applyEditCommand || !arguments.is_array() ||
            arguments.size() != 1)
            throw ProtocolError(ErrorCode::InvalidParams,
                                fmt::format("the only command is `{}`, with one edit", applyEditCommand));
        ask("workspace/applyEdit", {{"edit", arguments[0]}});
        return {};
    }

    void notice(const std::string& method, const Json& params) {
        if (method == "initialized" || method == "workspace/didChangeConfiguration" ||
            method == "workspace/didChangeWorkspaceFolders")
            owesSettings_ = clientHasSettings_;
        if (method == "initialized")
            return watchFiles();
        if (method == "textDocument/didChange")
            change(params);
        else if (method == "textDocument/didOpen")
            open(member(params, {"textDocument"}));
        else if (method == "textDocument/didClose")
            close(requireText(member(params, {"textDocument"}), "uri"));
        else if (method == "textDocument/didSave")
            workspace_.pollDisk();
        else if (method == "workspace/didChangeWatchedFiles")
            changeFiles(member(params, {"changes"}));
        else if (method == "workspace/didChangeWorkspaceFolders")
            changeFolders(member(params, {"event", "added"}), member(params, {"event", "removed"}));
        else if (method == "workspace/didChangeConfiguration")
            configure(member(params, {"settings"}));
        else
            return;
        owesDiagnostics_ = true;
        // An editor asks again only for the document that was edited.
        owesHints_ = owesHints_ || method != "textDocument/didChange";
    }

    Json initialize(const Json& params) {
        if (phase_ != Phase::New)
            throw ProtocolError(ErrorCode::InvalidRequest, "the server is already initialized");
        phase_ = Phase::Running;
        const Json& client = member(params, {"capabilities"});
        const bool takesUtf8 = listHolds(member(client, {"general", "positionEncodings"}), "utf-8");
        translator_.unit = takesUtf8 ? PositionUnit::Utf8 : PositionUnit::Utf16;
        translator_.versionsEdits = member(client, {"workspace", "workspaceEdit", "documentChanges"}) == true;
        clientWatches_ =
            member(client, {"workspace", "didChangeWatchedFiles", "dynamicRegistration"}) == true;
        clientShowsLanes_ = member(client, {"experimental", "showLanes"}) == true;
        clientRefreshesHints_ = member(client, {"workspace", "inlayHint", "refreshSupport"}) == true;
        clientRefreshesTokens_ = member(client, {"workspace", "semanticTokens", "refreshSupport"}) == true;
        clientHasSettings_ = member(client, {"workspace", "configuration"}) == true;
        clientTakesMarkdown_ =
            listHolds(member(client, {"textDocument", "hover", "contentFormat"}), "markdown");
        translator_.takesActionLiterals =
            member(client, {"textDocument", "codeAction", "codeActionLiteralSupport"}).is_object();
        if (const Json& folders = member(params, {"workspaceFolders"}); !folders.empty())
            changeFolders(folders, {});
        else if (const std::optional<std::string> root = pathIn(member(params, {"rootUri"})))
            workspace_.addFolder(*root);
        configure(member(params, {"initializationOptions"}));
        constexpr int incrementalSync = 2;
        Json result = {
            {"serverInfo", {{"name", "shader-clippy"}, {"version", SHADER_CLIPPY_VERSION}}},
            {"capabilities",
             {{"positionEncoding", takesUtf8 ? "utf-8" : "utf-16"},
              {"textDocumentSync", {{"openClose", true}, {"change", incrementalSync}, {"save", true}}},
              {"hoverProvider", true},
              {"inlayHintProvider", true},
              {"codeActionProvider", {{"codeActionKinds", Json::array({quickFixKind, fixAllKind})}}},
              {"workspace", {{"workspaceFolders", {{"supported", true}, {"changeNotifications", true}}}}}}}};
        Json& server = result["capabilities"];
        server.update(navigation_.negotiate(client));
        if (!translator_.takesActionLiterals)
            server.update({{"codeActionProvider", true},
                           {"executeCommandProvider", {{"commands", Json::array({applyEditCommand})}}}});
        return result;
    }

    static std::optional<std::string> pathIn(const Json& uri) {
        return uri.is_string() ? pathOfUri(uri.get_ref<const std::string&>()) : std::nullopt;
    }

    static std::int64_t versionIn(const Json& document) {
        const Json& version = member(document, {"version"});
        return version.is_number_integer() ? version.get<std::int64_t>() : 0;
    }

    Document* documentOf(const Json& params) {
        return workspace_.find(requireText(member(params, {"textDocument"}), "uri"));
    }

    /// Polling sees only the files that were read, and a client's watcher also sees new ones.
    void watchFiles() {
        if (!clientWatches_)
            return;
        Json registration = {{"id", "files"}, {"method", "workspace/didChangeWatchedFiles"}};
        for (const std::string_view name :
             {configFileName, {"shadertoolsconfig.json"}, {"*.{hlsl,hlsli,fx,fxh,cginc,ush,slang,slangh}"}})
            registration["registerOptions"]["watchers"].push_back(
                {{"globPattern", fmt::format("**/{}", name)}});
        ask("client/registerCapability", {{"registrations", Json::array({registration})}});
    }

    void open(const Json& item) {
        const std::string& uri = requireText(item, "uri");
        workspace_.open(uri, requireText(item, "text"), versionIn(item));
        published_.erase(uri);
        greyed_.erase(uri);
    }

    void close(const std::string& uri) {
        workspace_.close(uri);
        views_.forgetClosed();
        greyed_.erase(uri);
    }

    void change(const Json& params) {
        Document* document = documentOf(params);
        if (!document)
            return;
        workspace_.noteChange(document->file);
        document->version = versionIn(member(params, {"textDocument"}));
        Text& text = document->text;
        for (const Json& edit : member(params, {"contentChanges"})) {
            const Json& range = member(edit, {"range"});
            text.replace(range.is_null() ? Span{0, text.content().size()}
                                         : translator_.readRange(text, range),
                         requireText(edit, "text"));
        }
    }

    void changeFiles(const Json& changes) {
        constexpr int modified = 2;
        for (const Json& event : changes) {
            const std::optional<std::string> path = pathIn(member(event, {"uri"}));
            if (path && member(event, {"type"}) == modified)
                workspace_.noteChange(paths::canonical(*path));
            else
                workspace_.noteNewLayout();
        }
    }

    void changeFolders(const Json& added, const Json& removed) {
        for (const Json& folder : removed)
            if (const std::optional<std::string> path = pathIn(member(folder, {"uri"})))
                workspace_.removeFolder(*path);
        for (const Json& folder : added)
            if (const std::optional<std::string> path = pathIn(member(folder, {"uri"})))
                workspace_.addFolder(*path);
    }

    void configure(const Json& given) {
        // Clients also send empty settings and those of other servers, which must not undo ours.
        if (!holdsSettings(given))
            return;
        Settings settings = readSettings(given);
        workspace_.setSettings(std::move(settings.shader));
        showsHints_ = settings.inlayHints;
        if (!settings.complaints.empty())
            tell("window/showMessage", settings.complaints.front());
    }

    /// Asks for those of the whole workspace, and then for those of each folder.
    void pullSettings() {
        Json items = Json::array({{{"section", "shaderClippy"}}});
        pulledFolders_ = workspace_.folders();
        for (const std::string& folder : pulledFolders_)
            items.push_back({{"section", "shaderClippy"}, {"scopeUri", uriOfPath(folder)}});
        ask("workspace/configuration", {{"items", items}});
        settingsRequest_ = lastRequest_;
    }

    void takeSettings(const Message& response) {
        const Json& given = response.params;
        if (response.id != settingsRequest_ || !given.is_array() || given.size() != pulledFolders_.size() + 1)
            return;
        configure(given[0]);
        for (std::size_t at = 0; at < pulledFolders_.size(); ++at) {
            const Json& own = given[at + 1];
            const std::optional<Settings> settings =
                holdsSettings(own) && own != given[0] ? std::optional(readSettings(own)) : std::nullopt;
            workspace_.setFolderSettings(pulledFolders_[at],
                                         settings ? std::optional(settings->shader) : std::nullopt);
            if (settings && !settings->complaints.empty())
                tell("window/showMessage", settings->complaints.front());
        }
        owesHints_ = true;
    }

    /// Lints what is out of date and publishes it, unless a newer edit arrives first.
    void catchUp() {
        if (phase_ != Phase::Running || !owesDiagnostics_)
            return;
        do {
            if (inbox_.holdsEdit())
                return;
        } while (workspace_.lintNext());
        const std::map<std::string, Findings> all = workspace_.allFindings();
        if (inbox_.holdsEdit())
            return;
        owesDiagnostics_ = false;
        publish(all);
        seenRevision_ = workspace_.revision();
        publishRegions();
        if (owesHints_ && clientRefreshesHints_)
            ask("workspace/inlayHint/refresh");
        if (std::exchange(owesHints_, false) && clientRefreshesTokens_)
            ask("workspace/semanticTokens/refresh");
    }

    void publishRegions() {
        for (Document* document : workspace_.documents()) {
            if (inbox_.holdsEdit())
                return;
            // The client moves its regions with each edit, so it is told again even where they seem the same.
            const Json params = navigation_.inactiveRegions(*document);
            const Json state =
                Json::array({params, member(params, {"regions"}).empty() ? 0 : document->version});
            if (!params.is_null() && std::exchange(greyed_[document->uri], state) != state)
                send({{"method", "shader-clippy/inactiveRegions"}, {"params", params}});
        }
    }

    void publish(const std::map<std::string, Findings>& all) {
        std::map<std::string, Json> current;
        for (const auto& [file, findings] : all) {
            const std::string uri = translator_.uri(file);
            Json& params = current[uri] = {{"uri", uri}, {"diagnostics", Json::array()}};
            if (const Document* document = workspace_.findFile(file))
                params["version"] = document->version;
            for (const Finding& finding : findings)
                params["diagnostics"].push_back(translator_.diagnostic(finding));
        }
        // Clearing comes first, since the client may know one file by two spellings of its URI.
        constexpr std::string_view method = "textDocument/publishDiagnostics";
        for (const auto& [uri, params] : published_)
            if (!current.contains(uri))
                send({{"method", method}, {"params", {{"uri", uri}, {"diagnostics", Json::array()}}}});
        for (const auto& [uri, params] : current)
            if (published_[uri] != params)
                send({{"method", method}, {"params", params}});
        published_ = std::move(current);
    }

    Json hover(Document& document, const Json& params) {
        const std::size_t offset =
            document.text.offsetOf(requirePosition(params, "position"), translator_.unit);
        const std::optional<Hover> found = hoverAt(views_, document, offset, &translator_.pages);
        if (!found)
            return {};
        return {{"contents", markup(found->markdown, clientTakesMarkdown_)},
                {"range", translator_.range(document.text, found->span)}};
    }

    Json codeActions(Document& document, const Json& params) {
        const Span asked = translator_.readRange(document.text, member(params, {"range"}));
        const Json& only = member(params, {"context", "only"});
        const Json& listed = member(params, {"context", "diagnostics"});
        Json actions = Json::array();
        for (const Finding& finding :
             asksFor(only, quickFixKind) ? workspace_.findingsIn(document) : Findings()) {
            const Span span{finding.place.beginOffset, finding.place.endOffset};
            // Some editors ask about the cursor, but list the diagnostics of its whole line.
            const auto isThis = [&](const Json& diagnostic) {
                return member(diagnostic, {"code"}) == Json(finding.rule) &&
                       member(diagnostic, {"range"}) == translator_.range(document.text, span);
            };
            if (!asked.touches(span) && std::none_of(listed.begin(), listed.end(), isThis))
                continue;
            for (const Action& action : actionsFor(finding, document.text)) {
                actions.push_back(translator_.codeAction(action, quickFixKind));
                actions.back()["diagnostics"].push_back(translator_.diagnostic(finding));
            }
            if (Json lanes = showLanesAction(translator_, document, finding);
                clientShowsLanes_ && !lanes.is_null())
                actions.push_back(std::move(lanes));
        }
        // Fixing all takes several runs, which is too much for each move of the cursor.
        constexpr int automatic = 2;
        const bool followsCursor = only.empty() && member(params, {"context", "triggerKind"}) == automatic;
        if (asksFor(only, fixAllKind) && !followsCursor)
            if (const std::optional<Action> action = fixAll(workspace_, document))
                actions.push_back(translator_.codeAction(*action, fixAllKind));
        return actions;
    }

    Json inlayHints(Document& document, const Json& params) {
        const Span asked = translator_.readRange(document.text, member(params, {"range"}));
        Json hints = Json::array();
        if (!showsHints_)
            return hints;
        for (const SplitHint& hint : findSplitHints(workspace_, document))
            if (asked.touches({hint.offset, hint.offset}))
                hints.push_back({{"position", translator_.position(document.text, hint.offset)},
                                 {"label", hint.label},
                                 {"tooltip", markup(hint.cause, clientTakesMarkdown_)},
                                 {"paddingLeft", true}});
        return hints;
    }

    std::FILE* output_;
    Workspace workspace_;
    Translator translator_{workspace_};
    Views views_{workspace_};
    Navigation navigation_{views_, translator_};
    /// What the client was last told, by URI.
    std::map<std::string, Json> published_;
    std::map<std::string, Json> greyed_;
    /// The last request for settings, and the folders that it named.
    std::int64_t settingsRequest_ = 0;
    std::vector<std::string> pulledFolders_;
    std::uint64_t seenRevision_ = 0;
    Phase phase_ = Phase::New;
    std::int64_t lastRequest_ = 0;
    bool owesDiagnostics_ = false;
    bool owesHints_ = false;
    bool owesSettings_ = false;
    bool showsHints_ = true;
    bool clientWatches_ = false;
    bool clientShowsLanes_ = false;
    bool clientRefreshesHints_ = false;
    bool clientRefreshesTokens_ = false;
    bool clientHasSettings_ = false;
    bool wasAskedSinceEdit_ = false;
    bool clientTakesMarkdown_ = false;
    Inbox inbox_;
};

} // namespace

int serve(std::FILE* input, std::FILE* output) {
    return Server(input, output).run();
}

} // namespace clippy::lsp
