#pragma once

#include <chrono>
#include <cstdio>
#include <string>
#include <vector>

namespace clippy::cli {

/// Puts the standard streams in binary mode, and returns the arguments after the program's name in UTF-8.
std::vector<std::string> startUp(int argc, char** argv);

bool isTerminal(std::FILE* stream);

/// Empty if it is not set.
std::string environment(const char* name);

/// Throws if the text can't be written, as on a full disk.
void print(std::FILE* stream, std::string_view text);
void printError(std::string_view message);

std::string readStandardInput();

/// A line on standard error that appears once a run has taken a second, and goes when it ends.
class ProgressLine {
public:
    ProgressLine() = default;
    ~ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    void update(std::size_t done, std::size_t total);

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point nextUpdate_ = Clock::now() + std::chrono::seconds(1);
    bool visible_ = false;
};

} // namespace clippy::cli
