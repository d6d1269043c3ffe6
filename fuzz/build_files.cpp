#include "project/own_build/build_files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace clippy;
    const DecodedText decoded = decode(std::string(data, data + size));
    for (const char* extension : {".cfg", ".vcxproj", ".bat", ".sh", ".ps1"}) {
        const std::string path = std::string("/shader-clippy-fuzz/build") + extension;
        FileStore files;
        files.overlay(path, decoded);
        BuildFiles(files).read({path}, 1);
    }
    return 0;
}
