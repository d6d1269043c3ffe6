#pragma once

#include "lsp/sources.hpp"

namespace clippy::lsp {

/// The shader files of a workspace and the headers that they name, with what each may include. It goes by
/// file names and takes in inactive code, so only reading a unit tells.
class IncludeGraph {
public:
    struct Node {
        const LexedFile* file = nullptr;
        std::vector<std::size_t> includes;
        bool isIncluded = false;
    };

    /// With no folders it takes the neighbours of the first of `more`.
    IncludeGraph(Sources& sources, std::span<const std::string> folders, std::span<const std::string> more);

    std::span<const Node> nodes() const { return nodes_; }
    /// The nodes that `from` lead to, themselves included.
    std::vector<std::size_t> reachedFrom(std::vector<std::size_t> from) const;
    std::vector<std::size_t> named(const std::string& key) const;
    const std::vector<std::string>& buildFiles() const { return buildFiles_; }

private:
    std::vector<Node> nodes_;
    std::multimap<std::string, std::size_t> byKey_;
    std::vector<std::string> buildFiles_;
};

} // namespace clippy::lsp
