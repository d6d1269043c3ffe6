#pragma once

#include "report/formats.hpp"

namespace clippy::fuzz {

/// Runs every rule and report on the bytes, as a file of that name in a folder that does not exist.
inline void lintText(const std::string& name, const std::uint8_t* data, std::size_t size) {
    lint::RunOptions options;
    options.workingDirectory = "/shader-clippy-fuzz";
    options.paths = {name};
    options.overlays[options.workingDirectory + "/" + name] = decode(std::string(data, data + size));
    options.levels.selected.emplace().set("all", lint::Level::Warning);
    options.explores = size % 8 == 0;
    options.threads = 1;
    const lint::RunResult result = lint::run(options);
    report::human(result, true);
    report::json(result);
    report::githubAnnotations(result);
}

} // namespace clippy::fuzz
