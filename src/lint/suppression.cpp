#include "lint/suppression.hpp"

#include "settings/levels.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

constexpr std::string_view markerPrefix = "shader-clippy:";
constexpr std::size_t npos = std::string_view::npos;

/// The text after the prefix, if that opens the comment or follows a `//` in it.
std::optional<std::string_view> markerText(std::string_view comment) {
    const std::size_t at = comment.find(markerPrefix);
    if (at == npos)
        return std::nullopt;
    const std::string_view before = trim(comment.substr(0, at));
    if (before.find_first_not_of("/*!") != npos && !before.ends_with("//"))
        return std::nullopt;
    return trim(comment.substr(at + markerPrefix.size()));
}

void place(const LexedFile& file, Marker& marker) {
    const SourceFile& source = *file.source;
    const auto tokens = std::span(file.tokens).first(file.tokens.size() - 1);
    auto next = static_cast<std::uint32_t>(
        std::partition_point(tokens.begin(), tokens.end(),
                             [&](const Token& token) { return token.offset < marker.comment.begin; }) -
        tokens.begin());
    marker.line = source.lineOf(marker.comment.begin);
    if (next == 0 && marker.allowsAll)
        marker.reach = Marker::Reach::File;
    if (marker.reach == Marker::Reach::File ||
        (next > 0 && source.lineOf(tokens[next - 1].offset) == marker.line))
        return;
    marker.reach = Marker::Reach::NextStatement;
    // Directives may stand between the marker and its statement, unless it is about them.
    for (auto directive = std::ranges::lower_bound(file.directives, next, {}, &Directive::hash);
         directive != file.directives.end() && directive->hash == next &&
         !marker.allows(diagnostics::include);
         ++directive)
        next = directive->end;
    marker.line = source.lineOf(file.tokens[next].offset);
}

void readMarker(const LexedFile& file, FileRange comment, std::string_view text, FileMarkers& result) {
    const auto complain = [&](std::string message) {
        result.malformed.push_back(makeDiagnostic(
            diagnostics::malformedSuppression, Place::of(comment), std::move(message),
            "write `// shader-clippy: allow(rule-a, rule-b)`, `allow(*)` or `allow-file(...)`"));
    };
    const std::size_t open = text.find('(');
    const std::size_t close = text.find(')');
    const std::string_view verb = trim(text.substr(0, open));
    if (verb != "allow" && verb != "allow-file")
        return complain("expected `allow(...)` or `allow-file(...)` after `shader-clippy:`");
    if (open == npos || close == npos)
        return complain("the list of rules needs both its parentheses");
    const std::vector<std::string_view> names = split(text.substr(open + 1, close - open - 1), ",");
    if (names.empty())
        return complain("the marker names no rule");

    Marker marker;
    marker.comment = comment;
    marker.reach = verb == "allow" ? Marker::Reach::Line : Marker::Reach::File;
    for (const std::string_view name : names) {
        if (name == "*")
            marker.allowsAll = true;
        else if (const auto ids = expandRuleName(name))
            marker.ids.insert(marker.ids.end(), ids->begin(), ids->end());
        else if (result.malformed.size() < limits::problemsPerFile)
            complain(describeUnknownRule(name));
    }
    place(file, marker);
    result.markers.push_back(std::move(marker));
}

} // namespace

bool Marker::allows(std::string_view id) const {
    return (allowsAll && !findDiagnostic(id)) || std::find(ids.begin(), ids.end(), id) != ids.end();
}

FileMarkers readMarkers(const LexedFile& file) {
    FileMarkers result;
    for (const Comment& comment : file.comments) {
        const FileRange range{file.source, comment.begin, comment.end};
        if (const std::optional<std::string_view> text = markerText(range.text()))
            readMarker(file, range, *text, result);
    }
    return result;
}

void MarkerCoverage::add(const SourceFile& file, std::span<const Marker> markers) {
    if (!markers.empty())
        files_[&file].markers = markers;
}

std::vector<const Marker*> MarkerCoverage::markersOver(FileRange place) {
    const auto found = files_.find(place.file);
    if (found == files_.end())
        return {};
    MarkedFile& file = found->second;
    if (!file.local) {
        const SpanIndex<Piece> pieces = piecesIn(place.file);
        std::vector<SpanIndex<const Marker*>::Entry> spans;
        for (const Marker& marker : file.markers) {
            if (marker.reach == Marker::Reach::File) {
                file.whole.push_back(&marker);
            } else {
                const FileRange covered = measure(marker, pieces);
                spans.push_back({covered.begin, covered.end, &marker});
            }
        }
        file.local.emplace(std::move(spans));
    }
    std::vector<const Marker*> over = file.whole;
    file.local->forEachOverlapping(place.begin, place.begin + 1,
                                   [&](const Marker* marker) { over.push_back(marker); });
    return over;
}

FileRange MarkerCoverage::measure(const Marker& marker, const SpanIndex<Piece>& pieces) {
    const SourceFile* file = marker.comment.file;
    const FileRange line{file, file->lineStart(marker.line), file->lineStart(marker.line + 1)};
    FileRange covered = line;
    pieces.forEachOverlapping(line.begin, line.end, [&](const Piece& piece) {
        const bool follows = marker.reach == Marker::Reach::NextStatement && piece.range.begin >= line.begin;
        if (piece.isSimple || follows)
            covered.end = std::max(covered.end, piece.range.end);
        // A finding stands where its expression starts, which may be on a line above the marker.
        if (piece.isSimple)
            covered.begin = std::min(covered.begin, piece.range.begin);
    });
    return covered;
}

SpanIndex<MarkerCoverage::Piece> MarkerCoverage::piecesIn(const SourceFile* file) const {
    std::vector<SpanIndex<Piece>::Entry> pieces;
    // A piece that holds others matters only on the line where it starts.
    const auto add = [&](TokenRange tokens, bool isSimple) {
        if (const FileRange range = unit_.stream.shown(tokens); range.file == file)
            pieces.push_back({range.begin, isSimple ? range.end : range.begin + 1, {range, isSimple}});
    };
    for (const sema::DeclarationExtent& declaration : unit_.declarations)
        add(declaration.range, declaration.isSimple);
    for (const sema::Function* function : unit_.program.functions) {
        for (const sema::Stmt* stmt : function->statements) {
            const bool isSimple = !stmt->body && stmt->kind != sema::Stmt::Kind::Block;
            add(stmt->range, isSimple);
            if (!isSimple && stmt->value)
                add(stmt->value->range, true);
        }
    }
    return SpanIndex<Piece>(std::move(pieces));
}

} // namespace clippy::lint
