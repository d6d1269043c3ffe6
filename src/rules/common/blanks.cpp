#include "rules/common/blanks.hpp"

#include "rules/common/payloads.hpp"
#include "rules/common/tree.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::rules {
namespace {

using BlankUser = analysis::Uses::Use;

void nameSlots(const sema::Type& type, const std::string& name, std::uint32_t first,
               std::span<const std::uint32_t> slots, std::vector<std::string>& names) {
    const std::span<const std::uint32_t> own(std::ranges::lower_bound(slots, first),
                                             std::ranges::lower_bound(slots, first + type.slots));
    if (own.empty())
        return;
    if (own.size() < type.slots && type.is(sema::Type::Kind::Struct)) {
        for (const sema::Variable* field : type.record->fields)
            nameSlots(*field->type, fmt::format("{}.{}", name, field->name.text()), first + field->slot, own,
                      names);
    } else if (own.size() < type.slots && type.is(sema::Type::Kind::Array)) {
        for (std::uint32_t at = 0; at * type.element->slots < type.slots; ++at)
            nameSlots(*type.element, fmt::format("{}[{}]", name, at), first + at * type.element->slots, own,
                      names);
    } else if (own.size() < type.slots && type.columns <= 4) {
        std::string swizzle;
        for (const std::uint32_t slot : own)
            swizzle +=
                type.is(sema::Type::Kind::Matrix)
                    ? fmt::format("_m{}{}", (slot - first) / type.columns, (slot - first) % type.columns)
                    : std::string(1, "xyzw"[slot - first]);
        names.push_back(fmt::format("`{}.{}`", name, swizzle));
    } else {
        names.push_back(fmt::format("`{}`", name));
    }
}

/// Whether a later store fills in a component that this one left blank, as in `a[i] = v; a[i].w = 1;`.
bool isStoredAgain(const Instance& instance, Index store, std::uint32_t component) {
    const Body& body = instance.body;
    const ir::Access& first = body.access(body[store]);
    return std::ranges::any_of(instance.all(Op::Store), [&](Index other) {
        const ir::Access& second = body.access(body[other]);
        bool covers = false;
        for (std::uint32_t at = 0; other > store && second.root == first.root && at < second.type->slots;
             ++at)
            covers = covers || second.offsetOf(at) == first.offsetOf(component);
        return covers && std::ranges::equal(body.indicesOf(body[store]), body.indicesOf(body[other]),
                                            [&](Value a, Value b) { return body.same(a, b); });
    });
}

/// Whether it is a fault that an unwritten value is passed on, unchanged, by this use.
bool countsCopy(Context& context, const Instance& instance, BlankUser use) {
    const Body& body = instance.body;
    const Instruction& user = body[use.user];
    if (user.is(Op::Output)) {
        const sema::Type& result = *instance.entry.function->result.type;
        if (instance.isDetached())
            return result.isNumeric() && use.operand < result.slots;
        return !instance.caller &&
               !Stages{Stage::ClosestHit, Stage::AnyHit, Stage::Miss}.has(instance.entry.stage);
    }
    if (user.is(Op::Store)) {
        const ir::Access& access = body.access(user);
        const std::uint32_t component = use.operand - 1 - access.stepCount;
        const sema::Variable* member = memberAt(*access.type, component);
        // A member that nothing names is padding.
        return (access.space == Space::Uav || access.space == Space::MeshOutput) &&
               (!member || member->isReferenced) && !isStoredAgain(instance, use.user, component);
    }
    const Expr& call = *user.source;
    const sema::Type& last = *call.operands.back()->type;
    const std::uint32_t lastStart = user.operandCount - std::min(last.slots, user.operandCount);
    if (use.operand < lastStart)
        return true;
    if (call.inouts != 0)
        return needsPayloadSlot(context, instance, use.user, use.operand - lastStart);
    const sema::Variable* member = memberAt(last, use.operand - lastStart);
    return !user.is(Builtin::ReportHit) && !user.is(Builtin::DispatchMesh) &&
           (!member || member->isReferenced);
}

/// An `out` parameter that nothing writes is not among the operands of the plain `Output`.
bool omitsOutput(const Instance& instance) {
    if (instance.isDetached() || instance.all(Op::Output).empty())
        return false;
    const sema::Function& function = *instance.entry.function;
    std::uint32_t slots = function.result.type->slots;
    for (const sema::Variable* parameter : function.parameters)
        if (!parameter->isInput() &&
            !parameter->modifiers.hasAny({Modifier::Vertices, Modifier::Indices, Modifier::Primitives}))
            slots += parameter->type->slots;
    const bool hasBoth = std::ranges::any_of(function.parameters, [](const sema::Variable* parameter) {
        return parameter->isInput() && parameter->isOutput();
    });
    return slots > function.result.type->slots &&
           (hasBoth || instance.body[instance.all(Op::Output)[0]].operandCount < slots);
}

analysis::BlankSearch searchOf(Context& context, const Instance& instance) {
    return {instance, [&](BlankUser use) { return countsCopy(context, instance, use); }};
}

/// The return by which the value left the function of `site`; failing that its first, or its closing brace.
TokenRange exitOf(const Body& body, std::uint32_t site, std::span<const Index> edges) {
    const sema::Function& function = *body.sites[site].function;
    for (const Index edge : edges)
        if (body[edge].site == site && body[edge].is(Op::Jump) && body[edge].statement &&
            body[edge].statement->kind == sema::Stmt::Kind::Return)
            return body[edge].statement->range;
    const sema::List<sema::Stmt> outermost = function.body->children;
    if (!outermost.empty() && outermost.back()->kind == sema::Stmt::Kind::Return)
        return outermost.back()->range;
    return {function.body->range.last, function.body->range.last};
}

void findWriter(BlankFault& fault) {
    const Body& body = fault.instance->body;
    const std::uint32_t site = body[fault.blank.index].site;
    Index block = fault.blank.index;
    while (fault.blank.variable->isOutput() && !body[block].is(Op::Block))
        ++block;
    const bool isHandedBack = fault.blank.variable->isOutput() && !body.contains(block, fault.first.use.user);
    if (!isHandedBack && !fault.user().is(Op::Output))
        return;
    fault.writer = body.sites[isHandedBack ? site : 0].function;
    fault.exit = exitOf(body, isHandedBack ? site : 0, fault.first.edges);
}

/// Whether code that this build does not show may be what writes the variable: a statement that was not
/// understood, or one of several `#if` arms of which the host always picks one.
bool mayBeWrittenUnseen(const Context& context, const BlankFault& fault) {
    const Body& body = fault.instance->body;
    const sema::Function& function = *body.sites[body[fault.blank.index].site].function;
    const TokenStream& stream = context.stream();
    if (function.isStandIn || fault.blank.variable->type->withoutArrays().isUnknown())
        return true;
    for (const Index index : fault.instance->all(Op::Opaque))
        if (index > fault.blank.index && index < fault.first.use.user &&
            (body[index].operandCount == 0 || mentions(*body[index].source, *fault.blank.variable)))
            return true;
    return std::ranges::any_of(inactiveWithin(stream, function.range), [&](const Branch* arm) {
        const bool hasTakenSibling = std::ranges::any_of(stream.taken, [&](const Branch& taken) {
            return taken.file == arm->file && taken.start().conditional == arm->start().conditional;
        });
        return !hasTakenSibling && arm->start().kind == Directive::Kind::ElseIf &&
               std::ranges::count(arm->tokens(), fault.blank.variable->name, &Token::text) != 0;
    });
}

std::vector<BlankFault> findFaults(Context& context, const Instance& instance) {
    std::vector<BlankFault> faults;
    analysis::BlankSearch search = searchOf(context, instance);
    for (const ir::Blank& blank : instance.body.blanks) {
        std::optional<analysis::BlankUse> use = search.find(blank.index);
        if (!use)
            continue;
        const auto known = std::ranges::find_if(faults, [&](const BlankFault& fault) {
            const Expr* source = instance.body[use->use.user].source;
            return fault.blank.variable == blank.variable &&
                   (fault.user().source == source || memberAt(*blank.variable->type, blank.slot) ==
                                                         memberAt(*blank.variable->type, fault.blank.slot));
        });
        if (known == faults.end())
            findWriter(faults.emplace_back(
                BlankFault{&instance, blank, {blank.slot}, std::move(*use), nullptr, {}}));
        else if (known->slots.back() < blank.slot)
            known->slots.push_back(blank.slot);
    }
    std::erase_if(faults, [&](const BlankFault& fault) { return mayBeWrittenUnseen(context, fault); });
    return faults;
}

/// Most shaders have no such fault. Only the others are lowered again, to learn whose value it is.
class BlankFaults {
public:
    explicit BlankFaults(Context& context) {
        const auto isSuspect = [&](const Instance* instance) {
            return searchOf(context, *instance).find(0).has_value();
        };
        for (const Instance* root : context.instances())
            if (!root->caller && (omitsOutput(*root) || std::ranges::any_of(root->family, isSuspect)))
                addFaultsOf(context, root->entry);
    }

    std::span<const BlankFault> all() const { return faults_; }

private:
    void addFaultsOf(Context& context, const sema::EntryPoint& entry) {
        analysis::AnalysisOptions options;
        options.narrowestWave = context.minWaveSize();
        options.hlslVersion = context.isForFxc(entry) ? 2016 : context.target().hlslVersion;
        options.namesBlanks = true;
        try {
            named_.emplace_back(entry, summaries_ ? *summaries_ : summaries_.emplace(context.program()),
                                options);
        } catch (const ir::TooComplex&) {
            return;
        }
        const std::size_t earlier = faults_.size();
        for (const Instance* instance : named_.back().instances())
            std::ranges::move(findFaults(context, *instance), std::back_inserter(faults_));
        if (faults_.size() == earlier)
            named_.pop_back();
    }

    std::optional<ir::Summaries> summaries_;
    std::deque<analysis::Shader> named_;
    std::vector<BlankFault> faults_;
};

} // namespace

void forEachBlankFault(Context& context, const std::function<void(const BlankFault&)>& visit) {
    std::ranges::for_each(context.shared<BlankFaults>().all(), visit);
}

const sema::Variable* memberAt(const sema::Type& type, std::uint32_t slot) {
    const sema::Type& element = type.withoutArrays();
    if (!element.is(sema::Type::Kind::Struct) || element.slots == 0)
        return nullptr;
    slot %= element.slots;
    for (const sema::Variable* field : element.record->fields) {
        if (slot < field->slot || slot >= field->slot + field->type->slots)
            continue;
        const sema::Variable* inner = memberAt(*field->type, slot - field->slot);
        return inner ? inner : field;
    }
    return nullptr;
}

std::string describeSlots(const sema::Variable& variable, std::span<const std::uint32_t> slots) {
    constexpr std::size_t mostNames = 4;
    std::vector<std::string> names;
    nameSlots(*variable.type, std::string(variable.name.text()), 0, slots, names);
    if (names.size() > mostNames) {
        names[mostNames - 1] = fmt::format("{} more", names.size() - mostNames + 1);
        names.resize(mostNames);
    }
    if (names.size() < 2)
        return names.empty() ? fmt::format("`{}`", variable.name.text()) : names[0];
    return join(std::span(names).first(names.size() - 1), ", ") + " and " + names.back();
}

bool noteSkips(Report& report, const BlankFault& fault) {
    constexpr std::size_t mostNotes = 3;
    const Body& body = fault.instance->body;
    std::vector<Index> noted;
    for (const Index edge : fault.first.edges) {
        const ir::Guard& guard = body.guards[body[edge].guard];
        if (!body[edge].isControl() || guard.branch < fault.blank.index || noted.size() == mostNotes ||
            std::ranges::count(noted, guard.branch) != 0)
            continue;
        noted.push_back(guard.branch);
        report.note(*writtenSource(body, body[guard.branch]),
                    fmt::format("nothing writes it when this is {}", guard.holds ? "true" : "false"));
    }
    return !noted.empty();
}

void suggestZero(const Context& context, Report& report, const sema::Variable& variable) {
    const sema::Type& type = *variable.type;
    if (variable.storage != sema::Storage::Local || type.is(sema::Type::Kind::Array))
        return;
    report.suggestion(
        "start it at zero",
        {context.edit().insertAfter(
            {variable.token, variable.token},
            type.isNumeric() ? " = 0" : fmt::format(" = ({})0", context.edit().text(variable.typeRange)))});
}

} // namespace clippy::rules
