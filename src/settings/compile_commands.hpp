#pragma once

#include "settings/config.hpp"

namespace clippy {

/// A `compile_commands.json`. A command is only parsed when its file is linted, so those for C++ do no harm.
class CompileCommands {
public:
    CompileCommands() = default;
    /// `path` is the file or its folder. Throws `UsageError`.
    CompileCommands(FileStore& files, const std::string& path);

    /// One for each entry of the file with that canonical path. Throws `UsageError`.
    std::vector<Variant> variantsOf(const std::string& file) const;

    /// The files that DXC or FXC compiles, whatever their extensions.
    std::vector<std::string> shaders() const;

private:
    struct Command {
        std::string folder;
        std::vector<std::string> arguments;
    };

    std::unordered_map<std::string, std::vector<Command>> commands_;
};

} // namespace clippy
