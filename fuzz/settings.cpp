#include "lint/baseline.hpp"
#include "settings/config.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace clippy;
    const SourceFile file("/shader-clippy-fuzz/settings", decode(std::string(data, data + size)));
    parseConfig(file).isExcluded("/shader-clippy-fuzz/shaders/a.hlsl");
    parseShaderToolsConfig(file);
    try {
        lint::Baseline::parse(file.path(), file.text());
    } catch (const UsageError&) {
        return 0;
    }
    return 0;
}
