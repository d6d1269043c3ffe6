#pragma once

#include "source/source_file.hpp"
#include "support/name.hpp"

#include <span>
#include <vector>

namespace clippy {

/// Where a token was written, and the origin through which it reached the unit.
struct Location {
    std::uint32_t origin = 0;
    std::uint32_t offset = 0;
    std::uint32_t length = 0;
};

/// One inclusion of a file, one expansion of a macro, or one substitution of a macro's argument.
struct Origin {
    enum class Kind : std::uint8_t { File, MacroBody, MacroArgument };
    Kind kind = Kind::File;
    /// The file that holds the tokens' text.
    const SourceFile* file = nullptr;
    Name macro;
    /// For an expansion or argument, the first and last token of the macro's use.
    Location useFirst;
    Location useLast;
    /// For an argument, the origin that its tokens had before.
    std::uint32_t before = 0;
    /// How many expansions lie between it and a file. The map sets it.
    std::uint32_t depth = 0;
};

/// A macro that a token came out of, and the token's place in that macro's body.
struct ExpansionStep {
    Name macro;
    FileRange written;
};

/// Answers where a unit's tokens come from.
class SourceMap {
public:
    std::uint32_t add(const Origin& origin);
    /// Adds origins whose depths are set, and gives them for renumbering.
    std::span<Origin> append(std::span<const Origin> origins);
    /// Drops the newest origins, which no token may have.
    void truncate(std::size_t size) { origins_.resize(size); }
    void reserve(std::size_t size) { origins_.reserve(size); }
    const Origin& origin(std::uint32_t id) const { return origins_[id]; }
    std::size_t size() const { return origins_.size(); }

    /// The text that spells the token, which may be in a macro's body.
    FileRange written(Location location) const;

    /// The place to show: the token itself, or the use of the macro whose body holds it.
    FileRange used(Location location) const;

    /// The token itself, or the whole outermost macro use that it came through, even as an argument.
    FileRange outermost(Location location) const;
    const SourceFile* outermostFile(std::uint32_t origin) const;

    /// The macro bodies that the token came out of, innermost first.
    std::vector<ExpansionStep> expansions(Location location) const;

private:
    FileRange walkOut(Location location, bool throughArguments) const;

    std::vector<Origin> origins_;
};

} // namespace clippy
