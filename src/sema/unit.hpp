#pragma once

#include "preprocess/preprocessor.hpp"
#include "sema/program.hpp"
#include "support/arena.hpp"
#include "syntax/unnamed_declarations.hpp"

#include <memory>

namespace clippy::sema {

/// An entry point that a flag or an engine's own syntax names.
struct NamedEntry {
    std::string name;
    /// `Unknown` to infer it.
    Stage stage = Stage::Unknown;
    /// 0 for that of the target.
    ShaderModel model = 0;

    bool operator==(const NamedEntry&) const = default;
};

struct UnitOptions : PreprocessOptions {
    /// Empty to find every entry point.
    std::vector<NamedEntry> entryPoints;
    /// Those that a build file names. The others are found too, since another build may compile them.
    std::vector<NamedEntry> entryHints;
    /// Entry points of these stages belong to other units.
    Stages skippedStages;
    /// Likewise those with these names.
    std::vector<std::string> skippedEntries;
    /// Leaves out the functions that no entry point reaches, as another unit checks them.
    bool checksOnlyReached = false;
    /// Leaves out the file's own plain functions and variables that no code names, as it does a header's.
    bool skipsOwnUnnamed = false;

    bool findsEntryPoints() const { return entryPoints.empty() || target.profile.stage == Stage::Library; }
};

struct DeclarationExtent {
    TokenRange range;
    /// It declares variables or an alias, and holds no other declaration.
    bool isSimple = false;
};

/// One file under one set of options, as the front end understood it.
struct Unit {
    Target target;
    TokenStream stream;
    /// What the checker may pass over.
    std::vector<syntax::UnnamedDeclaration> unnamed;
    Arena arena;
    Program program;
    /// Each declaration outside functions, members included.
    std::vector<DeclarationExtent> declarations;
    Problems problems;
    /// The named entry points that no function has the name of.
    std::vector<NamedEntry> missingEntries;
    /// A limit ended the work, so only `problems` holds anything.
    bool abandoned = false;
};

std::vector<syntax::UnnamedDeclaration> findUnnamed(SourceCache& cache, const UnitOptions& options,
                                                    const TokenStream& stream,
                                                    std::vector<Name> alsoWanted = {});

/// The two halves of the front end. A caller may drop a unit between them.
std::unique_ptr<Unit> preprocessUnit(SourceCache& cache, const SourceFile& file, UnitOptions options);
void checkUnit(SourceCache& cache, const UnitOptions& options, Unit& unit);

/// Runs the whole front end.
std::unique_ptr<Unit> analyze(SourceCache& cache, const SourceFile& file, const UnitOptions& options);

} // namespace clippy::sema
