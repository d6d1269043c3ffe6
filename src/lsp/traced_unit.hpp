#pragma once

#include "analysis/uniformity/shader.hpp"
#include "lint/run.hpp"

namespace clippy::lsp {

/// A unit with the uniformity of the code that one file holds, in each context that runs it.
class TracedUnit {
public:
    TracedUnit(const sema::Unit& analysed, std::string file);

    const sema::Unit& unit;

    /// The place to show for these tokens, if it is in the file.
    std::optional<FileRange> placeOf(TokenRange tokens) const;
    /// The checked functions that the file holds.
    std::span<const sema::Function* const> functions() const { return functions_; }

    /// Analyses the entry points that reach any of `wanted`. One that is too complex is left out.
    std::vector<const analysis::Instance*> instancesReaching(std::span<const sema::Function* const> wanted);
    /// Whether the function may assign to its own parameter or local. It must have been reached.
    bool writes(const sema::Function& function, const sema::Variable& variable) const;

    /// The tokens as they are written, on one line and cut short.
    std::string quote(TokenRange tokens) const;

private:
    std::string file_;
    std::vector<const sema::Function*> functions_;
    ir::Summaries summaries_;
    std::deque<analysis::Shader> shaders_;
};

/// Runs the front end alone, and shows `visit` one unit at a time.
void forEachUnit(lint::RunOptions options, const std::string& file,
                 const std::function<void(TracedUnit&)>& visit);

/// Whether the entry point's threads run in groups.
bool hasGroups(const sema::EntryPoint& entry);

} // namespace clippy::lsp
