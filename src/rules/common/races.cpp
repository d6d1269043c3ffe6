#include "rules/common/races.hpp"

#include "analysis/memory/cell_history.hpp"
#include "analysis/memory/sources.hpp"

namespace clippy::rules {

std::string_view verbOf(const Instruction& access) {
    return access.is(Op::Load) ? "reads" : access.is(Op::Store) ? "writes" : "updates";
}

Report& noteWitness(Report& report, const Instance& instance, const analysis::Witness& witness) {
    const Body& body = instance.body;
    for (const analysis::AssumedValue& assumed : witness.values) {
        const Instruction& source = body[assumed.value];
        if (source.source)
            report.note(*source.source,
                        fmt::format("this happens where the host makes this {}", assumed.number.text()));
    }
    if (witness.data != 0)
        report.note(*body[witness.data].source,
                    "the index comes from this data, and nothing in the shader keeps it from that cell");
    if (witness.group != std::array<std::uint32_t, 3>{})
        report.note(*instance.entry.function,
                    fmt::format("this happens in group ({}, {}, {})", witness.group[0], witness.group[1],
                                witness.group[2]));
    if (witness.waveWidth != 0)
        report.note(*instance.entry.function,
                    fmt::format("this happens with waves of {} lanes", witness.waveWidth));
    return witness.values.empty() && witness.data == 0 ? report : report.atMost(Level::Warning);
}

bool spansGroups(const analysis::MemoryFindings& findings, const analysis::Race& race) {
    return std::ranges::any_of(findings.acrossGroups, [&](const analysis::Race& other) {
        return std::minmax(other.earlier.at, other.later.at) == std::minmax(race.earlier.at, race.later.at);
    });
}

Report& reportRace(Context& context, const Instance& instance, const analysis::Race& race) {
    const Body& body = instance.body;
    const Instruction& earlier = body[race.earlier.at];
    const auto nameOf = [](analysis::Touch touch, std::string_view article) {
        return touch.thread == analysis::someThread ? fmt::format("{} thread", article)
                                                    : fmt::format("thread {}", touch.thread);
    };
    const FileRange other = context.stream().shown(earlier.source->range);
    Report& report = context.report(
        instance, race.later.at,
        fmt::format("{} {} `{}`, which {} {} at line {}, with no barrier between{}", nameOf(race.later, "a"),
                    verbOf(body[race.later.at]), race.cell, nameOf(race.earlier, "another"), verbOf(earlier),
                    other.file->lineOf(other.begin), race.weakBarrier != 0 ? " that orders them" : ""));
    report.note(*earlier.source,
                fmt::format("{} {} it here{}", nameOf(race.earlier, "another"), verbOf(earlier),
                            race.earlier.at >= race.later.at ? ", in the iteration before" : ""));
    report.causedBy(*body[firstOfCause(instance, context.memoryOf(instance).races, race).later.at].source);
    if (race.weakBarrier != 0) {
        const bool syncs = analysis::barrierEffect(body, body[race.weakBarrier])
                               .value_or(analysis::BarrierEffect())
                               .syncsGroup;
        report.note(*body[race.weakBarrier].source, syncs
                                                        ? "this barrier does not fence that kind of memory"
                                                        : "this barrier does not wait for the other threads");
    }
    return noteWitness(report, instance, race.witness);
}

const analysis::Race& firstOfCause(const Instance& instance, std::span<const analysis::Race> races,
                                   const analysis::Race& race) {
    constexpr std::size_t mostCompared = 64;
    constexpr std::uint64_t usualWave = 32;
    for (const analysis::Race& first : races.first(std::min(races.size(), mostCompared))) {
        if (&first == &race)
            break;
        const ir::Access& access = accessAt(instance, first.later.at);
        const bool isAlike = access.root == accessAt(instance, race.later.at).root ||
                             race.earlier.at < first.later.at ||
                             (first.earlier.at >= first.later.at && race.earlier.at >= race.later.at);
        if (access.space == accessAt(instance, race.later.at).space &&
            (instance.entry.threads() <= usualWave ||
             (isAlike && instance.queries.phases().reaches(first.later.at, race.later.at))))
            return firstOfCause(instance, races, first);
    }
    return race;
}

std::vector<std::pair<const sema::Variable*, const Instruction*>> groupSharedVariables(const Instance& root) {
    std::vector<std::pair<const sema::Variable*, const Instruction*>> variables;
    std::unordered_set<const sema::Variable*> seen;
    for (const Instance* instance : root.family) {
        for (const Op op : {Op::Store, Op::Atomic, Op::Load})
            for (const Index index : instance->all(op))
                if (const ir::Access& access = accessAt(*instance, index);
                    access.space == Space::GroupShared && seen.insert(access.root).second)
                    variables.emplace_back(access.root, &instance->body[index]);
    }
    return variables;
}

bool dependsOnGroupId(const Instance& instance, Values values) {
    return instance.queries.dependsOn<analysis::holdsGroupId>(values);
}

const sema::Variable* meshOutputOf(const Instruction& subscript) {
    const Expr& array = *subscript.source->operands[0];
    const bool isOutput =
        array.is(Expr::Kind::Variable) &&
        array.variable->modifiers.hasAny({Modifier::Vertices, Modifier::Indices, Modifier::Primitives});
    return isOutput ? array.variable : nullptr;
}

} // namespace clippy::rules
