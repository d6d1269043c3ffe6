#include "lint/baseline.hpp"
#include "lint/config.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace clippy;
    const SourceFile file("/shader-clippy-fuzz/settings", decode(std::string(data, data + size)));
    lint::parseConfig(file).isExcluded("/shader-clippy-fuzz/shaders/a.hlsl");
    lint::parseShaderToolsConfig(file);
    try {
        lint::Baseline::parse(file.path(), file.text());
    } catch (const lint::UsageError&) {
        return 0;
    }
    return 0;
}
