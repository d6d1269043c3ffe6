#pragma once

#include "lsp/sources.hpp"
#include "lsp/unit_index.hpp"
#include "lsp/workspace.hpp"

namespace clippy::lsp {

struct Permutations {
    /// Each label is also an id.
    std::string chosen;
    std::vector<std::string> labels;
};

/// How the open documents read: each through one shader, in one permutation. What it hands out lasts until
/// the next call that follows a change, or that is about another document.
class Views {
public:
    explicit Views(Workspace& workspace);
    ~Views();

    Workspace& workspace() { return workspace_; }

    /// The unit that holds the code at `offset`, which is read even if it is inactive. Null if none does.
    UnitIndex* at(Document& document, std::size_t offset);
    /// The units of its active code: one, or one for each program in ShaderLab.
    std::vector<UnitIndex*> all(Document& document);
    const LexedFile& lexed(Document& document);
    SourceCache& cache(Document& document);
    /// The shader through which it is read, and the defines that are added to that shader's own.
    std::pair<std::string, Choices> shaderOf(Document& document);

    const std::vector<Span>& inactiveRegions(Document& document);
    Permutations permutations(Document& document);
    /// False if it has no such permutation.
    bool choose(Document& document, const std::string& label);
    void forgetClosed();

private:
    class View;

    /// What lasts from one edit to the next.
    struct Viewpoint {
        std::string shader;
        std::string plan;
        Choices choices;
        /// The user picked the plan and the choices.
        bool isChosen = false;
        /// The workspace's revision when the shader was picked, and when the regions were found.
        std::optional<std::uint64_t> pickedAt;
        std::optional<std::uint64_t> regionsAt;
        std::vector<Span> regions;
        std::set<std::string> files;
        /// What `borrowHeaders` gave; unset while that is still to be asked.
        std::optional<std::string> borrowed = "";
    };

    View& viewOf(Document& document);
    /// Likewise, and ready to resolve names.
    View& viewWithNames(Document& document);
    void pickViewpoint(Document& document, Viewpoint& viewpoint);

    Workspace& workspace_;
    std::map<std::string, Viewpoint> viewpoints_;
    /// Only that of the last document, as each holds all the headers that it reads.
    std::unique_ptr<View> view_;
};

} // namespace clippy::lsp
