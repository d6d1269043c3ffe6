#include "lint_text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    clippy::fuzz::lintText("input.slang", data, size);
    return 0;
}
