#pragma once

#include "findings/finding.hpp"
#include "sema/unit.hpp"
#include "support/span_index.hpp"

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

    void add(const SourceFile& file, std::span<const Marker> markers);
    std::vector<const Marker*> markersOver(FileRange place);

private:
    struct Piece {
        FileRange range;
        /// It holds no other statement.
        bool isSimple = false;
    };

    struct MarkedFile {
        std::span<const Marker> markers;
        /// The markers by their reach, sorted out at the file's first finding.
        std::vector<const Marker*> whole;
        std::optional<SpanIndex<const Marker*>> local;
    };

    static FileRange measure(const Marker& marker, const SpanIndex<Piece>& pieces);
    SpanIndex<Piece> piecesIn(const SourceFile* file) const;

    const sema::Unit& unit_;
    std::map<const SourceFile*, MarkedFile> files_;
};

} // namespace clippy::lint
