#include "sema/compile/review.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::sema::compile {

Review::Review(SourceCache& cache, const Unit& checked, const IncludeSearch& includes)
    : unit(checked), stream(checked.stream), certainty(cache, checked, includes),
      hasStandIns(stream.isSlang || std::ranges::any_of(stream.files, [](const LexedFile* file) {
                      return file->source->isStandIn();
                  })) {}

Error& Review::add(TokenRange range, std::string message) {
    return errors.emplace_back(Error{range, std::move(message)});
}

bool Review::isReadable() const {
    return !unit.abandoned && std::ranges::none_of(unit.problems, [](const Problem& problem) {
        return problem.kind == Problem::Kind::Parse || problem.isErrorDirective;
    });
}

bool Review::isFaithful(const Function* function) {
    const auto isLost = [](const Expr* expr) {
        return expr->is(Expr::Kind::Unresolved) && expr->type->is(Type::Kind::Void);
    };
    return !function || (!function->isTemplateInstance && !function->isStandIn &&
                         certainty.spend(function->expressions.size()) &&
                         std::ranges::none_of(function->expressions, isLost));
}

bool Review::knowsAllOverloads() const {
    // ReShade's stand-ins have all that its headers declare.
    return !lacksCode && !isLoneHeader && !stream.isSlang &&
           (stream.standsInFrom == UINT32_MAX || unit.target.declaresTextures);
}

bool Review::isForMicrosoftCompiler() const {
    const Target& target = unit.target;
    return !target.isSlang() && (target.compiler != Compiler::Unknown || target.profile.model != 0);
}

bool Review::mayBeForReShade() const {
    const std::string extension = paths::extension(stream.mainFile->path());
    // A Direct3D effect names a profile for each shader.
    return unit.target.declaresTextures ||
           ((extension == ".fx" || extension == ".fxh") &&
            std::ranges::all_of(unit.program.entryPoints,
                                [](const EntryPoint& entry) { return entry.model == 0; }));
}

void findErrors(Review& review) {
    constexpr std::size_t mostErrors = 50;
    if (!review.isReadable())
        return;
    findUnknownNames(review);
    findBadUses(review);
    findTypeErrors(review);
    findFlowErrors(review);
    findRedefinitions(review);

    std::vector<Error>& errors = review.errors;
    // Past its budget, the search can't tell what it has left out.
    if (!review.certainty.spend(0))
        errors.clear();
    std::erase_if(errors,
                  [&](const Error& error) { return review.stream.shown(error.range).file->isBuiltIn(); });
    std::ranges::stable_sort(errors, {}, [](const Error& error) { return error.range.first; });
    if (errors.size() > mostErrors)
        errors.resize(mostErrors);
}

bool isOneEditApart(std::string_view a, std::string_view b) {
    if (a.size() > b.size() + 1 || b.size() > a.size() + 1)
        return false;
    while (!a.empty() && !b.empty() && a.front() == b.front()) {
        a.remove_prefix(1);
        b.remove_prefix(1);
    }
    while (!a.empty() && !b.empty() && a.back() == b.back()) {
        a.remove_suffix(1);
        b.remove_suffix(1);
    }
    if (a.size() == 2 && b.size() == 2)
        return a[0] == b[1] && a[1] == b[0] && !(isDigit(a[0]) && isDigit(a[1]));
    return std::max(a.size(), b.size()) == 1 && std::ranges::none_of(a, isDigit) &&
           std::ranges::none_of(b, isDigit);
}

bool isInCapitals(std::string_view name) {
    return std::ranges::none_of(name, isLower);
}

} // namespace clippy::sema::compile
