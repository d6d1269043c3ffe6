#pragma once

#include "settings/shader_settings.hpp"

namespace clippy {

struct CompilerLine {
    ShaderSettings settings;
    /// The words that are no flag or value of one, as they were written.
    std::vector<std::string> inputs;
};

/// Reads a DXC or FXC command line, whose paths are relative to `folder`. What comes before the compiler's
/// name, and whatever has no bearing on linting, is skipped. Throws `UsageError`.
CompilerLine parseCompilerLine(std::span<const std::string> words, std::string_view folder);

/// The compiler that a word such as `C:\Kits\fxc.exe` names, if any.
std::optional<Compiler> compilerNamed(std::string_view word);

/// Splits at blanks outside `quotes`. A backslash is left alone unless it escapes a quote, since Windows
/// paths are full of them.
std::vector<std::string> splitCommand(std::string_view command, std::string_view quotes = "\"");

} // namespace clippy
