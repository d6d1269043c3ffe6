#pragma once

#include "rules/frame/rule.hpp"
#include "source/source_file.hpp"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace clippy {

using rules::Level;

/// A span of a file. It holds all that a report needs, so it outlives the run.
struct Place {
    static Place of(FileRange range);
    /// The start of a file that could not be read.
    static Place ofFile(const std::string& path);

    bool startsIn(FileRange range) const {
        return range.begin <= beginOffset && beginOffset < range.end && range.file->identity() == file;
    }

    /// Absolute, with links followed.
    std::string file;
    /// As it is shown to the user.
    std::string path;
    LineColumn start;
    LineColumn end;
    /// Offsets in the decoded text, and in the file as it is saved.
    std::uint32_t beginOffset = 0;
    std::uint32_t endOffset = 0;
    std::size_t beginByte = 0;
    std::size_t endByte = 0;
    /// The line on which it starts, or the part round it of a very long one.
    std::string lineText;
    /// The characters cut from the start of `lineText`.
    std::uint32_t lineTextSkips = 0;
};

struct Note {
    Place place;
    std::string message;
    /// It is another place that the same cause spoils, and no step of the chain.
    bool isFinding = false;
};

struct Edit {
    Place place;
    std::string text;
};

struct Fix {
    std::string description;
    bool isSafe = false;
    std::vector<Edit> edits;

    bool hasSameEdits(const Fix& other) const;
};

/// Why some code was not read. In a run over a folder, the diagnostics of one cause are shown as one.
struct Gap {
    enum class Kind : std::uint8_t {
        MissingHeader,
        /// What a missing header would probably have declared.
        AfterMissingHeader,
        /// What an engine declares, and its stand-ins don't.
        EngineNames,
        UnknownNames,
        /// Unknown names in a file that has no entry point and no includer.
        LoneHeader,
        Template,
        Fragment,
        /// A branch, with or without an entry point, that no defines make compile.
        UnreadBranch,
    };

    Kind kind = Kind::UnknownNames;
    /// The header, or the names that did not resolve.
    std::vector<std::string> subjects;
    /// The shaders that it touches.
    std::set<std::string> files;
    /// The user named the file, and so wants each of its diagnostics.
    bool isInNamedFile = false;
    /// It sums up one shader's problems, and stands once for that shader.
    bool isSummary = false;
};

struct Finding {
    std::string rule;
    Level level = Level::Warning;
    Place place;
    std::string message;
    std::vector<Note> notes;
    std::string help;
    std::optional<Fix> fix;
    /// What it needs beyond the plain settings of its file.
    std::vector<std::string> defines = {};
    std::optional<Gap> gap = {};
    /// The place of what brings it about, if findings of its rule may share that; else empty.
    std::string cause = {};

    template <class Visit>
    void forEachPlace(Visit visit) {
        visit(place);
        for (Note& note : notes)
            visit(note.place);
        if (fix)
            for (Edit& edit : fix->edits)
                visit(edit.place);
    }
};

/// The ids of the linter's own diagnostics.
namespace diagnostics {
inline constexpr std::string_view parse = "clippy::parse";
inline constexpr std::string_view include = "clippy::include";
inline constexpr std::string_view unresolved = "clippy::unresolved";
inline constexpr std::string_view compile = "clippy::compile";
inline constexpr std::string_view limit = "clippy::limit";
inline constexpr std::string_view config = "clippy::config";
inline constexpr std::string_view malformedSuppression = "clippy::malformed-suppression";
inline constexpr std::string_view unusedSuppression = "clippy::unused-suppression";
} // namespace diagnostics

struct Diagnostic {
    std::string_view id;
    Level level = Level::Off;
    std::string_view meaning;
};

std::span<const Diagnostic> allDiagnostics();
const Diagnostic* findDiagnostic(std::string_view id);

/// One of the linter's own diagnostics, at its default level.
Finding makeDiagnostic(std::string_view id, Place place, std::string message, std::string help = {});

} // namespace clippy
