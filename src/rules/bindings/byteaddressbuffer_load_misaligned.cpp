#include "rules/frame/context.hpp"
#include "sema/layout.hpp"

namespace clippy::rules::byteaddressbuffer_load_misaligned {
namespace {

/// Whether the offset moves by a misaligned step in each iteration of a loop, whatever it starts from.
bool stepsInLoop(const analysis::Affine& form, std::int64_t alignment) {
    using Kind = analysis::Symbol::Kind;
    const auto counter = std::ranges::find_if(form.terms, [&](const analysis::Term& term) {
        return term.symbol.kind == Kind::Iterations && !term.symbol.value.isDefined() &&
               term.factor % alignment != 0;
    });
    return counter != form.terms.end() && std::ranges::all_of(form.terms, [&](const analysis::Term& term) {
               return &term == &*counter || term.factor % alignment == 0 ||
                      (term.symbol.kind == Kind::Iterations ? term.symbol.which : term.symbol.value.index()) <
                          counter->symbol.which;
           });
}

/// Why some thread's offset is no multiple of `alignment`; empty if that is not certain.
std::string findMisalignment(const Instance& instance, const Instruction& access, std::int64_t alignment) {
    using Kind = analysis::Symbol::Kind;
    const Body& body = instance.body;
    const Value offset = body.indicesOf(access)[0];
    const analysis::Affine form = instance.queries.forms.of(offset);
    const bool stepsAlone = stepsInLoop(form, alignment);
    bool steps = stepsAlone;
    bool isOpen = false;
    for (const analysis::Term& term : form.terms) {
        if (stepsAlone || term.factor % alignment == 0)
            continue;
        const Instruction& source = body[term.symbol.value];
        const bool isMask = source.isBinary(Operator::BitAnd) &&
                            body.integer(body.operand(source, 1)).value_or(1) % alignment == 0;
        if (term.symbol.kind != Kind::Value && !term.symbol.value.isDefined())
            steps = true;
        else if (!isMask && (instance.fact(term.symbol.value).variesWithin(Scope::Group) ||
                             source.is(Op::Carry) || instance.fact(term.symbol.value).isUnknown))
            return {};
        else
            isOpen = isOpen || !isMask;
    }
    if (!steps) {
        if (isOpen || form.constant % alignment == 0)
            return {};
        return form.terms.empty() ? fmt::format("the offset is {}", form.constant)
                                  : fmt::format("the offset is always {} past one",
                                                (form.constant % alignment + alignment) % alignment);
    }
    // A guard such as `id % 4 == 0` may let only the aligned ones through.
    const bool picksSome = std::ranges::any_of(
        analysis::conditionsOf(body, access.guard), [&](const analysis::Condition& condition) {
            const Instruction& test = body[condition.value];
            return test.is(Op::Convert) || test.isBinary(Operator::Equal) ||
                   test.isBinary(Operator::NotEqual);
        });
    return picksSome || instance.queries.ranges.of(offset, access.guard).isPoint()
               ? ""
               : "the offset counts in bytes, and moves by less than that from one thread or iteration to "
                 "the next";
}

/// AMD's driver takes atomics on a reserved slot as commands, with the opcode for an offset. Under Direct3D
/// 11 the slot is the user's choice, and the opcode's top bits tell.
bool isDriverCommand(const Instance& instance, const Instruction& access) {
    constexpr std::uint32_t reservedSpace = 0x7FFF0ADE;
    constexpr double opcodeMark = 0x50000000;
    const sema::Variable* buffer = instance.body.access(access).root;
    return (buffer && buffer->binding.space == reservedSpace) ||
           (access.is(Op::Atomic) &&
            instance.queries.ranges.of(instance.body.indicesOf(access)[0]).low >= opcodeMark);
}

void check(Context& context) {
    for (const Op op : {Op::Load, Op::Store, Op::Atomic}) {
        context.forEach(op, [&](const Instance& instance, Index index, const Instruction& instruction) {
            const ir::Access& access = instance.body.access(instruction);
            if (!access.resource || !access.resource->is(sema::Family::RawBuffer) || access.stepCount != 1 ||
                context.hasVisited(instruction.source) || isDriverCommand(instance, instruction))
                return;
            const std::int64_t alignment =
                sema::packedExtent(*access.type).value_or(sema::Extent()).alignment;
            const std::string reason = findMisalignment(instance, instruction, alignment);
            if (reason.empty())
                return;
            context.isFirstVisit(instruction.source);
            context
                .report(instance, index,
                        fmt::format("this access needs a multiple of {} bytes, but {}", alignment, reason))
                .help("scale the index by the size of an element");
        });
    }
}

} // namespace

extern const Rule rule = {
    .id = "byteaddressbuffer-load-misaligned",
    .category = "bindings",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a raw-buffer offset that is not aligned",
    .check = check,
};

} // namespace clippy::rules::byteaddressbuffer_load_misaligned
