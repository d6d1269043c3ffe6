#include "analysis/uniformity/listing.hpp"

#include "analysis/uniformity/shader.hpp"
#include "ir/printer.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::analysis {
namespace {

std::string scopeName(Scope scope, bool isUnknown) {
    constexpr std::string_view names[] = {"lane", "quad", "wave", "group", "dispatch", "constant"};
    return fmt::format("{}{}", names[static_cast<std::size_t>(scope)], isUnknown ? "?" : "");
}

std::string annotate(const Instance& instance, Index index) {
    const Instruction& instruction = instance.body[index];
    const Flow& flow = instance.flow(index);
    if (instruction.isControl())
        return {};
    if (!flow.isReachable)
        return "unreachable";
    std::vector<std::string> parts;
    if (instruction.hasResult())
        parts.push_back(scopeName(instance.facts[index].scope, instance.facts[index].isUnknown));
    if (flow.variesWithin(Scope::Group))
        parts.push_back("in " + scopeName(flow.scope, flow.isUnknown) + " flow");
    return join(parts, ", ");
}

} // namespace

std::string listWithScopes(const sema::Unit& unit) {
    AnalysisOptions options;
    options.hlslVersion = unit.target.hlslVersion;
    ir::Summaries summaries(unit.program);
    std::deque<Shader> shaders;
    const std::optional<Problem> limit = analyzeRoots(
        unit, summaries, [&](const sema::EntryPoint&) { return options; }, shaders);
    std::string text;
    for (const Shader& shader : shaders) {
        for (const Instance* instance : shader.instances()) {
            text += fmt::format("{} ({})\n", instance->body.sites[0].function->name.text(),
                                instance->caller ? "called" : stageName(shader.entry().stage));
            text += ir::print(instance->body, [&](Index index) { return annotate(*instance, index); });
        }
    }
    return limit ? text + limit->message + '\n' : text;
}

} // namespace clippy::analysis
