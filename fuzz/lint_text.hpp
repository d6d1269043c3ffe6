#pragma once

#include "lint/fixer.hpp"
#include "report/formats.hpp"

#include <stdexcept>

namespace clippy::fuzz {

/// Runs every rule, report and fix on the bytes, as a file of that name in a folder that does not exist.
inline void lintText(const std::string& name, const std::uint8_t* data, std::size_t size) {
    lint::RunOptions options;
    options.workingDirectory = "/shader-clippy-fuzz";
    options.paths = {name};
    options.overlays[options.workingDirectory + "/" + name] = decode(std::string(data, data + size));
    options.levels.selected.emplace().set("all", Level::Warning);
    options.exploration = size % 8 == 0 ? lint::Exploration::All : lint::Exploration::EntryPoints;
    options.threads = 1;
    const lint::RunResult result = lint::run(options);
    report::human(result, true);
    report::json(result);
    report::githubAnnotations(result);
    report::msvc(result);
    // These two take the longest, so only some inputs get them.
    if (size % 16 == 1)
        report::sarif(result);
    if (size % 4 == 2 && result.exitStatus() < 2 && !lint::planFixes(options, true).remaining.errors.empty())
        throw std::logic_error("a fix caused a syntax error");
}

} // namespace clippy::fuzz
