#pragma once

#include "lint/run.hpp"
#include "lsp/disk_watch.hpp"
#include "lsp/include_marks.hpp"
#include "lsp/typing_session.hpp"

namespace clippy::lsp {

/// A file that is open in the editor.
struct Document {
    std::string uri;
    std::string path;
    /// `path` with links followed, as findings name it.
    std::string file;
    Text text;
    std::int64_t version = 0;
    /// It has had an entry point. That stays, so that a half-typed shader is not taken for a header.
    bool isShader = false;
    /// For a header, the file on disk that includes it: unset before the search, and empty if there is none.
    std::optional<std::string> includer;
    /// It has entry points, but needs an includer's declarations. Unset until it first has an entry point.
    std::optional<bool> isPart = std::nullopt;
    /// The shader that it is shown through, and the defines of the permutation that the user chose for it.
    std::pair<std::string, std::vector<std::string>> chosenDefines = {};

    bool isConfig() const;
    /// With the same offsets as `text`.
    std::string textToLint() const;
};

using Findings = std::vector<Finding>;

/// The open documents and what the linter finds in them. Each shader is linted again only when something
/// that it read has changed.
class Workspace {
public:
    void addFolder(const std::string& folder);
    void removeFolder(const std::string& folder);
    /// Laid over each file's config. Relative include directories start at the file's workspace folder.
    void setSettings(ShaderSettings settings);
    /// Takes the place of those settings within one workspace folder, or with nothing no longer does.
    void setFolderSettings(const std::string& folder, std::optional<ShaderSettings> settings);
    std::vector<std::string> folders() const { return {folders_.begin(), folders_.end()}; }

    void open(const std::string& uri, std::string text, std::int64_t version);
    void close(const std::string& uri);
    /// Null if it is not open.
    Document* find(const std::string& uri);
    const Document* findFile(const std::string& file) const;

    std::vector<Document*> documents();
    /// The paths of the open documents that are no configs.
    std::vector<std::string> openShaders() const;

    /// It grows with each change.
    std::uint64_t revision() const { return revision_; }
    /// Whether the layout has changed since then, or a file that `matters`.
    bool hasChanged(std::uint64_t since, const std::function<bool(const std::string&)>& matters) const;
    void noteChange(const std::string& file);
    /// Files came or went, so any include may now lead elsewhere.
    void noteNewLayout();
    /// Looks for changes on disk. False if there was none.
    bool pollDisk();

    /// Lints one shader that is out of date. False if none was.
    bool lintNext();
    /// While a function is being typed, the comparison with the host's code is put off. This asks for it
    /// again. False if none was put off.
    bool resumeHostChecks();
    /// By file: each open document's, and those in the headers and configs that they read.
    std::map<std::string, Findings> allFindings();
    Findings findingsIn(Document& document);

    /// The shaders through which a document is judged, itself among them unless it is another's header.
    std::vector<std::string> shadersFor(Document& document);
    /// The one through which its names are resolved. A file with entry points may still count on its
    /// includer.
    std::string shaderToShow(Document& document);
    /// The defines that the last lint of the shader found it to need.
    Choices inferredFor(const std::string& shader) const;
    /// The shader is linted with these too, for as long as the document is open.
    void addDefines(Document& document, const std::string& shader, std::vector<std::string> defines);
    lint::RunOptions optionsFor(std::vector<std::string> shaders) const;
    /// Without the defines that `addDefines` gave.
    lint::RunOptions plainOptionsFor(std::vector<std::string> shaders) const;

    /// The unsaved text if it is open, and empty if it can't be read.
    const Text& textOf(const std::string& file);

private:
    struct Linted {
        Findings findings;
        /// The files that it read, with links followed.
        std::set<std::string> files;
        /// The configs that could apply, and the folders where a missing include could turn up.
        std::set<std::string> sought;
        /// By file, the functions that were checked and the branches that were left out.
        std::map<std::string, std::vector<Span>> settled;
        Entrances entrances;
        Choices inferred;
        bool hasEntryPoints = false;
        bool lacksNames = false;
        bool skippedHosts = false;
        /// The workspace's revision, the shader's text if it was open, and where its own functions lay in
        /// that.
        std::uint64_t revision = 0;
        std::string text;
        std::vector<Span> functions;
        bool isStale = true;
    };

    const Linted& linted(const std::string& shader);
    bool maySkipHosts(const std::string& shader, const Linted& last) const;
    Linted runLinter(const std::string& shader, bool skipsHosts);
    bool isPartOfShader(Document& document);
    std::string findIncluder(const Document& header);
    void addUnreachedFindings(const Document& header, const std::vector<std::string>& shaders,
                              Findings& findings);
    std::string folderOf(std::string_view path) const;
    void forgetUnused();

    std::set<std::string> folders_;
    ShaderSettings settings_;
    std::map<std::string, ShaderSettings> folderSettings_;
    std::uint64_t revision_ = 0;
    std::uint64_t layoutRevision_ = 0;
    /// The revision at which each file last changed.
    std::map<std::string, std::uint64_t> changes_;
    std::map<std::string, Document> documents_;
    std::map<std::string, Linted> linted_;
    std::map<std::string, Text> closedTexts_;
    DiskWatch disk_;
    TypingSession typing_;
    std::shared_ptr<lint::HostSearch> hosts_ = std::make_shared<lint::HostSearch>();
};

} // namespace clippy::lsp
