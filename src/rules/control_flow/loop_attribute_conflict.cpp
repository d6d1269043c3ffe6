#include "rules/frame/context.hpp"

namespace clippy::rules::loop_attribute_conflict {
namespace {

void check(Context& context) {
    constexpr std::pair<std::string_view, std::string_view> opposites[] = {{"unroll", "loop"},
                                                                           {"branch", "flatten"}};
    for (const sema::Function* function : context.program().functions)
        for (const sema::Stmt* statement : function->statements)
            for (const auto& [one, other] : opposites) {
                const sema::Attribute* first = sema::findAttribute(statement->attributes, one);
                const sema::Attribute* second =
                    first ? sema::findAttribute(statement->attributes, other) : nullptr;
                if (!second)
                    continue;
                if (second->range.first < first->range.first)
                    std::swap(first, second);
                context.report(*second, fmt::format("`[{}]` and `[{}]` contradict each other", one, other))
                    .note(*first, "the other attribute is here")
                    .suggestion("remove the second attribute", {context.edit().removeAttribute(*second)});
            }
}

} // namespace

extern const Rule rule = {
    .id = "loop-attribute-conflict",
    .category = "control-flow",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "attributes on one statement that contradict each other",
    .check = check,
};

} // namespace clippy::rules::loop_attribute_conflict
