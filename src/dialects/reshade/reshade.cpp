#include "dialects/reshade/reshade.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

namespace clippy::reshade {
namespace {

/// A Direct3D effect has the same extension, but compiles its shaders by name.
bool isReShadeCode(const LexedFile& file) {
    constexpr std::string_view ownWords[] = {"__RESHADE__",       "BUFFER_WIDTH",    "BUFFER_RCP_WIDTH",
                                             "BUFFER_PIXEL_SIZE", "ReShade",         "PostProcessVS",
                                             "ui_type",           "ui_label",        "tex2Dfetch",
                                             "tex2Dstore",        "\"ReShade.fxh\"", "\"ReShadeUI.fxh\""};
    bool namesShader = false;
    bool compiles = false;
    for (std::size_t at = 0; at + 1 < file.tokens.size(); ++at) {
        const std::string_view word = file.tokens[at].text.text();
        if (isAmong(word, ownWords))
            return true;
        namesShader = namesShader || ((word == "PixelShader" || word == "ComputeShader") &&
                                      file.tokens[at + 1].is(TokenKind::Assign));
        compiles = compiles || word == "compile" || word == "CompileShader" || word == "asm";
    }
    return namesShader && !compiles;
}

class ReShade final : public Dialect {
public:
    std::string_view name() const override { return "ReShade"; }
    FileKind kindOf(std::string_view /*extension*/) const override { return FileKind::Other; }

    bool claims(Project& project, const SourceFile& file) const override {
        const std::string extension = paths::extension(file.path());
        return (extension == ".fx" || extension == ".fxh") && isReShadeCode(project.cache.lexed(file));
    }

    void addPlans(Project& project, Plan plan, FilePlans& plans) const override {
        plan.job.options.preludes.push_back(&standIn(project.files, "reshade/language.hlsl"));
        plan.job.options.target.declaresTextures = true;
        presumeFxc(plan.job);
        plans.plans.push_back(std::move(plan));
    }

    const SourceFile* findStandIn(FileStore& files, std::string_view spelling) const override {
        const std::string_view name = paths::fileName(spelling);
        if (equalsIgnoringCase(name, "ReShade.fxh"))
            return &standIn(files, "reshade/common.hlsl");
        return equalsIgnoringCase(name, "ReShadeUI.fxh") ? &emptyStandIn(files) : nullptr;
    }
};

} // namespace

const Dialect& dialect() {
    static const ReShade reshade;
    return reshade;
}

} // namespace clippy::reshade
