#pragma once

#include <optional>
#include <string>
#include <vector>

namespace clippy::cli {

/// The command line, as it was written.
struct Arguments {
    std::string command;
    std::vector<std::string> paths;
    /// All that follows `--`.
    std::vector<std::string> compilerArguments;
    std::string format;
    std::string color = "auto";
    std::string stdinFilename = "<stdin>";
    std::string configFile;
    std::string compileCommands;
    std::string baseline;
    std::string newBaseline;
    std::string entry;
    std::string profile;
    std::string hlslVersion;
    std::string rule;
    std::vector<std::string> includeDirectories;
    std::vector<std::string> defines;
    std::vector<std::string> preludes;
    std::vector<std::string> select;
    std::vector<std::string> allow;
    std::vector<std::string> warn;
    std::vector<std::string> deny;
    unsigned threads = 0;
    unsigned seed = 0;
    unsigned waveSize = 0;
    /// `finish` or `check`: run each entry point, and replay no finding.
    std::string checkup;
    bool explore = false;
    bool noExplore = false;
    bool statistics = false;
    bool printIr = false;
    bool fix = false;
    bool diff = false;
    bool unsafeFixes = false;
};

/// Nothing if it has printed the help or the version instead. Throws `UsageError`.
std::optional<Arguments> parseArguments(std::vector<std::string> words);

} // namespace clippy::cli
