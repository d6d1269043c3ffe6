#include "dialects/slang/slang.hpp"

#include "source/paths.hpp"
#include "support/text.hpp"

namespace clippy::slang {
namespace {

class Slang final : public Dialect {
public:
    std::string_view name() const override { return "Slang"; }

    FileKind kindOf(std::string_view extension) const override {
        return extension == ".slang"    ? FileKind::Shader
               : extension == ".slangh" ? FileKind::Header
                                        : FileKind::Other;
    }

    bool claims(Project& /*project*/, const SourceFile& file) const override {
        return kindOf(paths::extension(file.path())) != FileKind::Other;
    }

    void addPlans(Project& project, Plan plan, FilePlans& plans) const override {
        Target& target = plan.job.options.target;
        target.compiler = Compiler::Slang;
        target.native16BitTypes = true;
        target.legacyMacros = false;
        plan.job.options.preludes.push_back(&standIn(project.files, "slang/core.hlsl"));
        plans.plans.push_back(std::move(plan));
    }
};

} // namespace

const Dialect& dialect() {
    static const Slang slang;
    return slang;
}

bool isGlsl(const SourceFile& file) {
    const std::string_view text = file.text();
    return text.starts_with("#version") || text.find("\n#version") != std::string_view::npos ||
           text.find("#pragma stage ") != std::string_view::npos;
}

bool isForHlslAlone(std::string_view rule) {
    constexpr std::string_view rules[] = {"buffer-layout-differs-by-target",
                                          "cbuffer-padding-hole",
                                          "global-initializer-ignored",
                                          "groupshared-volatile",
                                          "precise-missing-on-iterative-refine",
                                          "uninitialized-read",
                                          "unroll-count-truncates-loop",
                                          "wavesize-fixed-on-sm68-target",
                                          "wavesize-range-disordered"};
    return isAmong(rule, rules);
}

} // namespace clippy::slang
