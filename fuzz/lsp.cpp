#include "lsp/server.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <memory>

/// Each line of the input is one message, so that mutations keep the lengths in the headers true.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
    const File input(std::tmpfile(), std::fclose);
    const File output(std::tmpfile(), std::fclose);
    const std::string text(data, data + size);
    for (const std::string_view message : clippy::split(text, "\n"))
        fmt::print(input.get(), "Content-Length: {}\r\n\r\n{}", message.size(), message);
    std::rewind(input.get());
    clippy::lsp::serve(input.get(), output.get());
    return 0;
}
