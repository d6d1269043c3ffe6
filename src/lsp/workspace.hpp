#pragma once

#include "lint/run.hpp"
#include "lsp/disk_watch.hpp"
#include "lsp/text.hpp"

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

    void open(const std::string& uri, std::string text, std::int64_t version);
    void close(const std::string& uri);
    /// Null if it is not open.
    Document* find(const std::string& uri);
    const Document* findFile(const std::string& file) const;

    void noteChange(const std::string& file);
    /// Files came or went, so any include may now lead elsewhere.
    void noteNewLayout();
    /// Looks for changes on disk. False if there was none.
    bool pollDisk();

    /// Lints one shader that is out of date. False if none was.
    bool lintNext();
    /// By file: each open document's, and those in the headers and configs that they read.
    std::map<std::string, Findings> allFindings();
    Findings findingsIn(Document& document);

    /// The shaders through which a document is judged, itself among them unless it is another's header.
    std::vector<std::string> shadersFor(Document& document);
    lint::RunOptions optionsFor(std::vector<std::string> shaders) const;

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
        bool hasEntryPoints = false;
        bool isStale = true;
    };

    const Linted& linted(const std::string& shader);
    Linted runLinter(const std::string& shader) const;
    std::string findIncluder(const Document& header);
    void addUnreachedFindings(const Document& header, const std::vector<std::string>& shaders,
                              Findings& findings);
    std::string folderOf(std::string_view path) const;
    void forgetUnused();

    std::set<std::string> folders_;
    ShaderSettings settings_;
    std::map<std::string, Document> documents_;
    std::map<std::string, Linted> linted_;
    std::map<std::string, Text> closedTexts_;
    DiskWatch disk_;
    std::shared_ptr<lint::HostSearch> hosts_ = std::make_shared<lint::HostSearch>();
};

} // namespace clippy::lsp
