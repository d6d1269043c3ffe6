#include "ir/printer.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::ir {
namespace {

constexpr std::string_view opNames[] = {
    "undefined", "constant",  "unknown", "input",  "parameter", "result",    "unary",  "binary", "convert",
    "select",    "math",      "pick",    "insert", "mix",       "intrinsic", "handle", "load",   "store",
    "atomic",    "subscript", "discard", "opaque", "call",      "output",    "if",     "else",   "end",
    "block",     "end",       "loop",    "repeat", "leave",     "phi",       "carry"};
static_assert(std::size(opNames) == static_cast<std::size_t>(Op::Carry) + 1);

constexpr std::string_view operatorNames[] = {"mul",    "div",    "rem",   "add", "sub", "shl", "shr",
                                              "bitand", "bitxor", "bitor", "lt",  "gt",  "le",  "ge",
                                              "eq",     "ne",     "and",   "or",  "neg", "not", "bitnot"};
static_assert(std::size(operatorNames) == static_cast<std::size_t>(Operator::None));

std::string valueName(const Body& body, Value value) {
    if (!value.isDefined())
        return "undefined";
    if (const std::optional<Scalar> constant = body.constant(value))
        return constant->text();
    return value.component() == 0 ? fmt::format("%{}", value.index())
                                  : fmt::format("%{}.{}", value.index(), value.component());
}

std::string valueList(const Body& body, Values values) {
    std::vector<std::string> names;
    for (const Value value : values)
        names.push_back(valueName(body, value));
    return join(names, ", ");
}

std::string describeAccess(const Body& body, const Instruction& instruction) {
    const Access& access = body.access(instruction);
    std::string text =
        access.root ? std::string(access.root->name.text()) : valueName(body, body.handleOf(instruction));
    if (access.stepCount != 0)
        text += "[" + valueList(body, body.indicesOf(instruction)) + "]";
    if (access.offsetOf(0) != 0)
        text += fmt::format("+{}", access.offsetOf(0));
    return body.storedBy(instruction).empty() ? text
                                              : text + ", " + valueList(body, body.storedBy(instruction));
}

/// What the instruction names besides its operands.
std::string subjectOf(const Body& body, const Instruction& instruction) {
    switch (instruction.op) {
    case Op::Input:
        return fmt::format("{}.{}", body.input(instruction).element.variable->name.text(),
                           body.input(instruction).component);
    case Op::Parameter:
    case Op::Result: return fmt::format("#{}", instruction.position());
    case Op::Insert:
        return instruction.element() == anyElement ? "#any" : fmt::format("#{}", instruction.element());
    case Op::Subscript: return fmt::format("#{}", instruction.arrayLength());
    case Op::Call: return fmt::format("#{}", instruction.callee());
    case Op::Block:
    case Op::Loop: return fmt::format("@{}", &instruction - body.instructions.data());
    case Op::Jump: return fmt::format("@{}", instruction.target());
    default: return {};
    }
}

std::string describe(const Body& body, const Instruction& instruction) {
    const bool isCall =
        instruction.is(Op::Math) || instruction.is(Op::Intrinsic) || instruction.is(Op::Atomic);
    std::string text(isCall ? instruction.source->intrinsic->name
                     : instruction.operation != Operator::None
                         ? operatorNames[static_cast<std::size_t>(instruction.operation)]
                         : opNames[static_cast<std::size_t>(instruction.op)]);
    const bool hasAccess = instruction.accessesMemory() || instruction.is(Op::Handle);
    for (const std::string& part :
         {subjectOf(body, instruction),
          hasAccess ? describeAccess(body, instruction) : valueList(body, body.operands(instruction))})
        text += part.empty() ? "" : " " + part;
    return text;
}

} // namespace

std::string print(const Body& body, const std::function<std::string(Index)>& annotate) {
    std::string text;
    std::size_t depth = 1;
    for (Index index = 1; index < body.size(); ++index) {
        const Instruction& instruction = body[index];
        if (instruction.is(Op::Constant) || (instruction.is(Op::Else) && instruction.endAt() == index + 1))
            continue;
        if (Flags<Op>{Op::Else, Op::EndIf, Op::EndBlock, Op::EndLoop}.has(instruction.op))
            --depth;
        std::string line(2 * depth, ' ');
        if (instruction.hasResult())
            line += fmt::format("%{}:{} = ", index, sema::kindName(instruction.kind));
        line += describe(body, instruction);
        const std::string comment = annotate(index);
        text += comment.empty() ? line + '\n' : fmt::format("{:<56} ; {}\n", line, comment);
        if (Flags<Op>{Op::If, Op::Else, Op::Block, Op::Loop}.has(instruction.op))
            ++depth;
    }
    return text;
}

} // namespace clippy::ir
