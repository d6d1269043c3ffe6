#include "host/code.hpp"

#include <filesystem>
#include <fstream>
#include <random>

namespace {

using namespace clippy;

/// The index reads from the disk.
struct ScratchFolder {
    ScratchFolder() { std::filesystem::create_directory(path); }
    ~ScratchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    std::filesystem::path path = std::filesystem::temp_directory_path() /
                                 ("shader-clippy-fuzz-" + std::to_string(std::random_device()()));
};

void readEveryStruct(const std::string& path, std::string_view text) {
    std::ofstream(path, std::ios::binary) << text;
    const host::Index index({path}, {}, 1);
    FileStore files;
    host::Code code(index, files);
    host::Outline outline;
    host::tokenize(text, index.files()[0].language, outline.tokens);
    host::readOutline(index.files()[0].language, outline);
    code.mayUseVulkan(0);
    for (const host::Declaration& declaration : outline.declarations) {
        if (declaration.members.empty())
            continue;
        for (const host::Record* record : code.recordsNamed(declaration.name)) {
            code.recordsHolding(*record);
            code.isAlwaysCleared(*record);
        }
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const ScratchFolder folder;
    for (const char* name : {"input.h", "input.cpp", "input.cs"})
        readEveryStruct((folder.path / name).generic_string(), std::string(data, data + size));
    return 0;
}
