#pragma once

#include "source/source_file.hpp"

#include <stdexcept>
#include <string>
#include <vector>

namespace clippy {

/// Something that the front end could not read or resolve. Each kind is one `clippy::` diagnostic.
struct Problem {
    enum class Kind : std::uint8_t { Parse, Include, Unresolved, Limit };
    Kind kind = Kind::Parse;
    FileRange at;
    /// How many of the unit's tokens come before it.
    std::uint32_t position = 0;
    std::string message;
    std::string help;
    /// A syntax error near a name that nothing declares, so a missing macro may be its cause.
    bool involvesUnknownName = false;
    bool isErrorDirective = false;
    /// It shows under defines that the linter chose.
    bool followsGuess = false;
    /// A syntax error at a statement that stands outside any function.
    bool isLooseStatement = false;
    /// The name that did not resolve, or the include that was not found.
    std::string subject;
};

using Problems = std::vector<Problem>;

/// The help that goes with a limit.
inline constexpr std::string_view notLinted = "the file was not linted";

/// Ends the work on a unit whose input is past one of the limits.
struct LimitExceeded : std::runtime_error {
    LimitExceeded(FileRange place, const std::string& message) : std::runtime_error(message), at(place) {}
    FileRange at;
};

} // namespace clippy
