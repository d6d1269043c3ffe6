#pragma once

#include "lint/finding.hpp"
#include "sema/unit.hpp"

#include <map>

namespace clippy::lint {

/// A `// shader-clippy: allow(...)` comment.
struct Marker {
    enum class Reach : std::uint8_t { Line, NextStatement, File };

    FileRange comment;
    Reach reach = Reach::Line;
    /// `allow(*)`: every rule, but none of the linter's own diagnostics.
    bool allowsAll = false;
    std::vector<std::string_view> ids;
    /// The line of code that it stands after or before.
    std::uint32_t line = 0;

    bool allows(std::string_view id) const;
};

struct FileMarkers {
    std::vector<Marker> markers;
    std::vector<Finding> malformed;
};

FileMarkers readMarkers(const LexedFile& file);

/// Works out which code of one unit a marker covers.
class MarkerCoverage {
public:
    explicit MarkerCoverage(const sema::Unit& unit) : unit_(unit) {}

    bool covers(const Marker& marker, FileRange place);

private:
    struct Piece {
        FileRange range;
        /// It holds no other statement.
        bool isSimple = false;
    };

    FileRange measure(const Marker& marker);
    const std::vector<Piece>& piecesIn(const SourceFile* file);

    const sema::Unit& unit_;
    std::map<const SourceFile*, std::vector<Piece>> pieces_;
    std::map<const Marker*, FileRange> covered_;
};

} // namespace clippy::lint
