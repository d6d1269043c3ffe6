#include "lint/baseline.hpp"
#include "project/own_build/build_files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace clippy;
    const SourceFile file("/shader-clippy-fuzz/settings", decode(std::string(data, data + size)));
    parseConfig(file).isExcluded("/shader-clippy-fuzz/shaders/a.hlsl");
    parseShaderToolsConfig(file);
    for (const char* extension : {".cfg", ".vcxproj", ".bat", ".sh", ".ps1"}) {
        FileStore files;
        files.overlay(file.path() + extension, {.text = std::string(file.text())});
        BuildFiles(files).read({file.path() + extension}, 1);
    }
    try {
        lint::Baseline::parse(file.path(), file.text());
    } catch (const UsageError&) {
        return 0;
    }
    return 0;
}
