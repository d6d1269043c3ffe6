#include "rules/frame/pages.hpp"
#include "rules/frame/rule.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace clippy::rules {

#define RULE(name)                                                                                           \
    namespace name {                                                                                         \
    extern const Rule rule;                                                                                  \
    }
#include "rule_list.inc"
#undef RULE

std::string_view nameOf(Level level) {
    constexpr std::array<std::string_view, 4> names = {"off", "note", "warning", "error"};
    return names[static_cast<std::size_t>(level)];
}

std::string_view nameOf(Group group) {
    constexpr std::array<std::string_view, 4> names = {"correctness", "suspicious", "perf", "pedantic"};
    return names[static_cast<std::size_t>(group)];
}

std::string_view nameOf(FixKind fix) {
    constexpr std::array<std::string_view, 3> names = {"none", "suggestion", "safe"};
    return names[static_cast<std::size_t>(fix)];
}

std::span<const Rule* const> allRules() {
    static const std::vector<const Rule*> sorted = [] {
        std::vector<const Rule*> rules = {
#define RULE(name) &name::rule,
#include "rule_list.inc"
#undef RULE
        };
        std::sort(rules.begin(), rules.end(), [](const Rule* a, const Rule* b) { return a->id < b->id; });
        return rules;
    }();
    return sorted;
}

std::string_view pageOf(std::string_view id) {
    return embeddedPage(std::string(id) + ".md");
}

const Rule* findRule(std::string_view id) {
    for (const Rule* rule : allRules())
        if (rule->id == id)
            return rule;
    const RetiredRule* retired = findRetiredRule(id);
    return retired && !retired->successor.empty() ? findRule(retired->successor) : nullptr;
}

} // namespace clippy::rules
