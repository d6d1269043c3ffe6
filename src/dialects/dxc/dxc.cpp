#include "dialects/dxc/dxc.hpp"

#include "support/text.hpp"

namespace clippy::dxc {
namespace {

constexpr StageMacro stageMacros[] = {
    {Stage::Pixel, "__SHADER_TARGET_STAGE=0"},    {Stage::Vertex, "__SHADER_TARGET_STAGE=1"},
    {Stage::Geometry, "__SHADER_TARGET_STAGE=2"}, {Stage::Hull, "__SHADER_TARGET_STAGE=3"},
    {Stage::Domain, "__SHADER_TARGET_STAGE=4"},   {Stage::Compute, "__SHADER_TARGET_STAGE=5"},
    {Stage::Mesh, "__SHADER_TARGET_STAGE=13"},    {Stage::Amplification, "__SHADER_TARGET_STAGE=14"},
};

/// Plain HLSL: whatever no engine claims.
class Dxc final : public Dialect {
public:
    std::string_view name() const override { return "DXC"; }
    FileKind kindOf(std::string_view /*extension*/) const override { return FileKind::Other; }
    bool claims(Project& /*project*/, const SourceFile& /*file*/) const override { return true; }

    void addPlans(Project& /*project*/, Plan plan, FilePlans& plans) const override {
        if (plan.job.options.target.profile.stage == Stage::Unknown)
            plan.stageMacros = stageMacros;
        plans.plans.push_back(std::move(plan));
    }

    const SourceFile* findStandIn(FileStore& files, std::string_view spelling) const override {
        constexpr std::string_view libraries[] = {"dx/linalg.h", "vk/spirv.h", "vk/opcode_selector.h",
                                                  "vk/khr/cooperative_matrix.h"};
        if (spelling == "type_traits" || spelling == "enable_if")
            return &standIn(files, "dxc/type_traits.hlsl");
        return isAmong(spelling, libraries) ? &standIn(files, "dxc/libraries.hlsl") : nullptr;
    }
};

} // namespace

const Dialect& dialect() {
    static const Dxc dxc;
    return dxc;
}

} // namespace clippy::dxc
