#include "lsp/traced_unit.hpp"

#include "support/text.hpp"

#include <algorithm>

namespace clippy::lsp {

TracedUnit::TracedUnit(const sema::Unit& analysed, std::string file)
    : unit(analysed), file_(std::move(file)), summaries_(analysed.program) {
    for (const sema::Function* function : unit.program.functions)
        if (placeOf(function->range))
            functions_.push_back(function);
}

std::optional<FileRange> TracedUnit::placeOf(TokenRange tokens) const {
    const FileRange range = unit.stream.shown(tokens);
    return range.file->identity() == file_ ? std::optional(range) : std::nullopt;
}

std::vector<const analysis::Instance*>
TracedUnit::instancesReaching(std::span<const sema::Function* const> wanted) {
    analysis::AnalysisOptions options;
    options.hlslVersion = unit.target.hlslVersion;
    options.tracesExpressions = true;
    const auto optionsFor = [&](const sema::EntryPoint& root) {
        return std::ranges::find_first_of(root.reached, wanted) != root.reached.end() ? std::optional(options)
                                                                                      : std::nullopt;
    };
    const std::size_t earlier = shaders_.size();
    // If one is past a limit, a diagnostic says so.
    analysis::analyzeRoots(unit, summaries_, optionsFor, shaders_);
    std::vector<const analysis::Instance*> instances;
    for (std::size_t at = earlier; at < shaders_.size(); ++at)
        instances.insert(instances.end(), shaders_[at].instances().begin(), shaders_[at].instances().end());
    return instances;
}

bool TracedUnit::writes(const sema::Function& function, const sema::Variable& variable) const {
    return std::ranges::any_of(summaries_[function].writes,
                               [&](const ir::Write& write) { return write.variable == &variable; });
}

std::string TracedUnit::quote(TokenRange tokens) const {
    constexpr std::size_t longest = 60;
    std::string text;
    for (const std::string_view word : split(unit.stream.shown(tokens).text(), " \t\r\n")) {
        if (!text.empty() && text.size() + word.size() > longest)
            return text + " ...";
        text.append(text.empty() ? "" : " ").append(word);
    }
    return text;
}

void forEachUnit(lint::RunOptions options, const std::string& file,
                 const std::function<void(TracedUnit&)>& visit) {
    options.levels.selected.emplace();
    options.threads = 1;
    options.onUnit = [&](const sema::Unit& unit) {
        TracedUnit traced(unit, file);
        visit(traced);
    };
    lint::run(options);
}

bool hasGroups(const sema::EntryPoint& entry) {
    return entry.groupSize || entry.stage == Stage::Compute || entry.stage == Stage::Mesh ||
           entry.stage == Stage::Amplification;
}

} // namespace clippy::lsp
