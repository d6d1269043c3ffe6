#pragma once

#include "preprocess/preprocessor.hpp"
#include "sema/program.hpp"
#include "support/arena.hpp"

#include <memory>

namespace clippy::sema {

/// An entry point that a flag or an engine's own syntax names.
struct NamedEntry {
    std::string name;
    /// `Unknown` to infer it.
    Stage stage = Stage::Unknown;
};

struct UnitOptions : PreprocessOptions {
    /// Empty to find every entry point.
    std::vector<NamedEntry> entryPoints;
    /// Leaves out the functions that no entry point reaches, as another unit checks them.
    bool checksOnlyReached = false;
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
    Arena arena;
    Program program;
    /// Each declaration outside functions, members included.
    std::vector<DeclarationExtent> declarations;
    Problems problems;
    /// A limit ended the work, so only `problems` holds anything.
    bool abandoned = false;
};

/// Runs the whole front end.
std::unique_ptr<Unit> analyze(SourceCache& cache, const SourceFile& file, UnitOptions options);

} // namespace clippy::sema
