#pragma once

#include "dialects/dialect.hpp"

/// Questions that any of the dialects may answer.
namespace clippy {

/// A project whose walks leave out what the engines generate.
Project openProject(SourceCache& cache);

const Dialect& dialectOf(Project& project, const SourceFile& file);
FileKind kindOfFile(std::string_view path);
bool wrapsHlsl(const LexedText& file);
bool isReplacedByEngine(std::string_view path);

/// Finds an include that no search path has: by an engine's virtual paths, or else by how its path ends.
const std::string& findLostInclude(Project& project, const std::string& root, const std::string& from,
                                   std::string_view spelling);
/// The dialect that has a stand-in for that header, or null.
const Dialect* dialectThatShips(FileStore& files, std::string_view spelling);
/// The stand-in for a header that an engine ships, or null. One includes another as `<shader-clippy/NAME>`.
const SourceFile* findStandIn(FileStore& files, std::string_view spelling);

} // namespace clippy
