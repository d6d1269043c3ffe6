#pragma once

#include "analysis/flow/blank_search.hpp"
#include "rules/frame/context.hpp"

/// What the rules on unwritten values share.
namespace clippy::rules {

/// The slots of one variable that reach one use unwritten.
struct BlankFault {
    const Instance* instance = nullptr;
    ir::Blank blank;
    std::vector<std::uint32_t> slots;
    analysis::BlankUse first;
    /// For an output that is left unwritten: the function that should have written it, and where that ends.
    const sema::Function* writer = nullptr;
    TokenRange exit;

    const Instruction& user() const { return instance->body[first.use.user]; }
};

void forEachBlankFault(Context& context, const std::function<void(const BlankFault& fault)>& visit);

/// The innermost member that holds a slot, or null.
const sema::Variable* memberAt(const sema::Type& type, std::uint32_t slot);

/// "`hit.normal` and `hit.uv.y`"
std::string describeSlots(const sema::Variable& variable, std::span<const std::uint32_t> slots);

/// Notes the branches by which the write is skipped. False if it is on every path.
bool noteSkips(Report& report, const BlankFault& fault);

/// Gives a local a value of zero where it is declared.
void suggestZero(const Context& context, Report& report, const sema::Variable& variable);

} // namespace clippy::rules
