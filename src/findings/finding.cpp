#include "findings/finding.hpp"

#include <algorithm>

namespace clippy {
namespace {

constexpr Diagnostic table[] = {
    {diagnostics::parse, Level::Error,
     "A syntax or preprocessor error. The rest of the file is still linted."},
    {diagnostics::include, Level::Warning,
     "An include was not found. Add its folder with `-I` or `[shader] include-directories`."},
    {diagnostics::unresolved, Level::Note,
     "A name, member or call did not resolve, or the file asks for a define. Whatever depends on it gives no "
     "finding."},
    {diagnostics::compile, Level::Warning,
     "No compiler would accept this code, whatever the build supplies. In an editor it is an error."},
    {diagnostics::limit, Level::Error, "The input is past one of the linter's limits, so it was not linted."},
    {diagnostics::config, Level::Error,
     "The config file can't be read, or names a key or rule that does not exist."},
    {diagnostics::malformedSuppression, Level::Warning,
     "A `shader-clippy:` comment can't be read, or names an unknown rule."},
    {diagnostics::unusedSuppression, Level::Off, "A `shader-clippy: allow(...)` comment hid nothing."},
};

} // namespace

Place Place::of(FileRange range) {
    constexpr std::size_t context = 200;
    const SourceFile& source = *range.file;
    Place place;
    place.file = source.identity();
    place.path = source.path();
    place.start = source.position(range.begin);
    place.end = source.position(range.end);
    place.beginOffset = range.begin;
    place.endOffset = range.end;
    place.beginByte = source.savedOffset(range.begin);
    place.endByte = source.savedOffset(range.end);

    const std::string_view line = source.lineText(place.start.line);
    const std::size_t at =
        std::min<std::size_t>(range.begin - source.lineStart(place.start.line), line.size());
    std::size_t first = at > context ? at - context : 0;
    std::size_t last = std::min(line.size(), at + 2 * context);
    while (first > 0 && isContinuationByte(line[first]))
        --first;
    while (last < line.size() && isContinuationByte(line[last]))
        ++last;
    place.lineText = line.substr(first, last - first);
    place.lineTextSkips =
        source.position(source.lineStart(place.start.line) + static_cast<std::uint32_t>(first)).column - 1;
    return place;
}

Place Place::ofFile(const std::string& path) {
    Place place;
    place.file = place.path = path;
    return place;
}

bool Fix::hasSameEdits(const Fix& other) const {
    return std::equal(edits.begin(), edits.end(), other.edits.begin(), other.edits.end(),
                      [](const Edit& a, const Edit& b) {
                          return a.place.file == b.place.file && a.place.beginOffset == b.place.beginOffset &&
                                 a.place.endOffset == b.place.endOffset && a.text == b.text;
                      });
}

std::span<const Diagnostic> allDiagnostics() {
    return table;
}

const Diagnostic* findDiagnostic(std::string_view id) {
    for (const Diagnostic& diagnostic : table)
        if (diagnostic.id == id)
            return &diagnostic;
    return nullptr;
}

Finding makeDiagnostic(std::string_view id, Place place, std::string message, std::string help) {
    return {.rule = std::string(id),
            .level = findDiagnostic(id)->level,
            .place = std::move(place),
            .message = std::move(message),
            .help = std::move(help)};
}

} // namespace clippy
