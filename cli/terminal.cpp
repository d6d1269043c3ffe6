#include "terminal.hpp"

#include "report/formats.hpp"
#include "source/native_path.hpp"
#include "support/heap.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <shellapi.h>
#else
#include <unistd.h>
#endif

namespace clippy::cli {

#ifdef _WIN32

std::vector<std::string> startUp(int, char**) {
    for (std::FILE* stream : {stdin, stdout, stderr})
        _setmode(_fileno(stream), _O_BINARY);
    for (const DWORD stream : {STD_OUTPUT_HANDLE, STD_ERROR_HANDLE}) {
        DWORD mode = 0;
        if (GetConsoleMode(GetStdHandle(stream), &mode))
            SetConsoleMode(GetStdHandle(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
    // The code page belongs to the console, which outlives the program.
    static const UINT codePage = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8))
        std::atexit([] { SetConsoleOutputCP(codePage); });
    // `argv` is in the system's code page, which can't hold every path.
    int count = 0;
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int index = 1; index < count; ++index)
        arguments.push_back(paths::toUtf8(wide[index]));
    LocalFree(wide);
    return arguments;
}

bool isTerminal(std::FILE* stream) {
    // `_isatty` says yes to `NUL` too.
    DWORD mode = 0;
    return GetConsoleMode(reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream))), &mode) != 0;
}

#else

std::vector<std::string> startUp(int argc, char** argv) {
    // A write past a size limit should fail like any other, so that a fix can clean up after it.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    keepFreedMemory();
    return {argv + 1, argv + argc};
}

bool isTerminal(std::FILE* stream) {
    return isatty(fileno(stream)) != 0;
}

#endif

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

void print(std::FILE* stream, std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0)
        throw std::system_error(errno, std::generic_category(), "cannot write the output");
}

void printError(std::string_view message) {
    static_cast<void>(
        std::fputs(fmt::format("shader-clippy: error: {}\n", report::printable(message)).c_str(), stderr));
}

std::string readStandardInput() {
    std::string bytes;
    std::array<char, 4096> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), stdin)) {
        bytes.append(block.data(), count);
        if (bytes.size() > limits::fileBytes)
            throw UsageError(fmt::format("standard input is larger than {} MiB", limits::fileBytes >> 20U));
    }
    return bytes;
}

ProgressLine::~ProgressLine() {
    if (visible_)
        static_cast<void>(std::fputs("\r\x1b[K", stderr));
}

void ProgressLine::update(std::size_t done, std::size_t total) {
    if (Clock::now() < nextUpdate_)
        return;
    nextUpdate_ = Clock::now() + std::chrono::milliseconds(100);
    visible_ = true;
    static_cast<void>(
        std::fputs(fmt::format("\r\x1b[Klinting: {} of {} files", done, total).c_str(), stderr));
}

} // namespace clippy::cli
