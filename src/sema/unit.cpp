#include "sema/unit.hpp"

#include "sema/compile/review.hpp"
#include "sema/entry_points.hpp"

namespace clippy::sema {
namespace {

void collectRanges(syntax::List<syntax::Decl> declarations, std::vector<DeclarationExtent>& ranges) {
    for (const syntax::Decl* decl : declarations) {
        const TokenRange range = decl->range;
        if (decl->kind == syntax::Decl::Kind::Variables || decl->kind == syntax::Decl::Kind::Typedef)
            decl = decl->as<syntax::VariablesDecl>().type.definition;
        ranges.push_back({range, decl == nullptr});
        if (decl &&
            (decl->kind == syntax::Decl::Kind::Record || decl->kind == syntax::Decl::Kind::Namespace ||
             decl->kind == syntax::Decl::Kind::ConstantBuffer))
            collectRanges(decl->as<syntax::ScopeDecl>().members, ranges);
    }
}

void checkAllBut(std::span<const syntax::UnnamedDeclaration> unnamed, NameTable& names,
                 const UnitOptions& options, Unit& unit) {
    syntax::Parser parser(unit.stream, unit.arena, names, unit.problems);
    const syntax::Tree tree = parser.parseUnit(unnamed);
    collectRanges(tree.declarations, unit.declarations);
    for (const syntax::UnnamedDeclaration& skipped : unnamed)
        unit.declarations.push_back({skipped.range, skipped.isVariable});
    Checker checker(unit.stream, parser, unit.arena, names, unit.target, unit.problems, unit.program);
    checker.declare(tree);
    findEntryPoints(checker, tree, options, unit);
    // A stand-in may clash with the user's macros, which costs only that one of its declarations.
    std::erase_if(unit.problems, [](const Problem& problem) { return problem.at.file->isStandIn(); });
}

/// Whether a name that did not resolve may be a slip for one that was skipped.
bool mayBeMeant(std::span<const syntax::UnnamedDeclaration> unnamed, const Unit& unit) {
    return std::ranges::any_of(unit.problems, [&](const Problem& problem) {
        return problem.kind == Problem::Kind::Unresolved &&
               std::ranges::any_of(unnamed, [&](const syntax::UnnamedDeclaration& skipped) {
                   return compile::isOneEditApart(problem.subject, skipped.name.text());
               });
    });
}

void abandon(Unit& unit, const LimitExceeded& limit) {
    unit.abandoned = true;
    unit.program = {};
    unit.problems = {{.kind = Problem::Kind::Limit,
                      .at = limit.at,
                      .message = limit.what(),
                      .help = std::string(notLinted)}};
}

} // namespace

std::vector<syntax::UnnamedDeclaration> findUnnamed(SourceCache& cache, const UnitOptions& options,
                                                    const TokenStream& stream, std::vector<Name> alsoWanted) {
    // Any function of the file may be an entry point by the semantics of its structs.
    const bool skipsOwn = options.skipsOwnUnnamed && !options.findsEntryPoints();
    syntax::Wanted wanted{.names = std::move(alsoWanted),
                          .mainFile = !options.checksOnlyReached && !skipsOwn,
                          .anyEntryPoint = options.findsEntryPoints(),
                          .plainUniforms = !skipsOwn};
    wanted.names.push_back(cache.names.intern("main"));
    for (const std::vector<NamedEntry>* entries : {&options.entryPoints, &options.entryHints})
        for (const NamedEntry& entry : *entries)
            wanted.names.push_back(
                cache.names.intern(std::string_view(entry.name).substr(entry.name.rfind(':') + 1)));
    return syntax::findUnnamedDeclarations(stream, cache.names, wanted);
}

std::unique_ptr<Unit> preprocessUnit(SourceCache& cache, const SourceFile& file, UnitOptions options) {
    auto unit = std::make_unique<Unit>();
    unit->target = options.target;
    options.preludes.insert(options.preludes.begin(),
                            &cache.files.builtIn("<built-in>", std::string(builtInDeclarations())));
    try {
        unit->stream = preprocess(cache, file, options, unit->problems);
        unit->unnamed = findUnnamed(cache, options, unit->stream);
    } catch (const LimitExceeded& limit) {
        abandon(*unit, limit);
    }
    return unit;
}

void checkUnit(SourceCache& cache, const UnitOptions& options, Unit& unit) {
    if (unit.abandoned)
        return;
    try {
        Problems earlier = unit.problems;
        checkAllBut(unit.unnamed, cache.names, options, unit);
        if (mayBeMeant(unit.unnamed, unit)) {
            unit.problems = std::move(earlier);
            unit.program = {};
            unit.declarations.clear();
            unit.missingEntries.clear();
            checkAllBut({}, cache.names, options, unit);
        }
    } catch (const LimitExceeded& limit) {
        abandon(unit, limit);
    }
}

std::unique_ptr<Unit> analyze(SourceCache& cache, const SourceFile& file, const UnitOptions& options) {
    std::unique_ptr<Unit> unit = preprocessUnit(cache, file, options);
    checkUnit(cache, options, *unit);
    return unit;
}

} // namespace clippy::sema
