#include "settings/levels.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy {
namespace {

enum Narrowness : int { Everything, WholeGroup, Category, OneRule };

Narrowness narrownessOf(std::string_view name) {
    if (name == "all")
        return Everything;
    if (rules::findRule(name) || findDiagnostic(name))
        return OneRule;
    for (const rules::Rule* rule : rules::allRules())
        if (rule->category == name)
            return Category;
    return WholeGroup;
}

} // namespace

std::optional<std::vector<std::string_view>> expandRuleName(std::string_view name) {
    using Ids = std::vector<std::string_view>;
    if (const rules::Rule* rule = rules::findRule(name))
        return Ids{rule->id};
    if (const Diagnostic* diagnostic = findDiagnostic(name))
        return Ids{diagnostic->id};
    Ids ids;
    for (const rules::Rule* rule : rules::allRules())
        if (name == "all" || rule->category == name || nameOf(rule->group) == name)
            ids.push_back(rule->id);
    const bool known = !ids.empty() || rules::findRetiredRule(name) || name == nameOf(rules::Group::Pedantic);
    return known ? std::optional(ids) : std::nullopt;
}

std::string describeUnknownRule(std::string_view name) {
    std::vector<std::string_view> names = {"all"};
    for (const rules::Rule* rule : rules::allRules())
        names.insert(names.end(), {rule->id, rule->category, nameOf(rule->group)});
    for (const Diagnostic& diagnostic : allDiagnostics())
        names.push_back(diagnostic.id);
    const std::string_view nearest = nearestSpelling(name, names);
    return fmt::format("unknown rule `{}`{}", name,
                       nearest.empty() ? "" : fmt::format("; did you mean `{}`?", nearest));
}

std::string plainWord(std::string_view text) {
    // An East Asian input method gives the full-width forms.
    constexpr char32_t fullWidthOffset = 0xFEE0;
    std::string word;
    while (!text.empty()) {
        const char32_t c = takeCharacter(text);
        appendUtf8(word, c >= 0xFF01 && c <= 0xFF5E ? c - fullWidthOffset : c == 0xA0 ? U' ' : c);
    }
    if (word.ends_with('.'))
        word.pop_back();
    return lowerCase(trim(word));
}

std::optional<Level> parseLevel(std::string_view text) {
    const std::string word = plainWord(text);
    if (word == "allow" || word == "off")
        return Level::Off;
    if (word == "note")
        return Level::Note;
    if (word == "warn" || word == "warning")
        return Level::Warning;
    if (word == "deny" || word == "error")
        return Level::Error;
    return std::nullopt;
}

bool LevelLayer::set(std::string_view name, Level level) {
    const std::optional<std::vector<std::string_view>> ids = expandRuleName(name);
    if (!ids)
        return false;
    const int narrowness = narrownessOf(name);
    for (const std::string_view id : *ids)
        if (Entry& entry = levels_[id]; entry.narrowness <= narrowness)
            entry = {level, narrowness};
    return true;
}

void LevelLayer::setOption(std::string_view rule, std::string_view option, std::int64_t value) {
    options_[{rule, option}] = value;
}

std::optional<Level> LevelLayer::level(std::string_view id) const {
    const auto found = levels_.find(id);
    return found == levels_.end() ? std::nullopt : std::optional(found->second.level);
}

std::optional<std::int64_t> LevelLayer::option(std::string_view rule, std::string_view name) const {
    const auto found = options_.find({rule, name});
    return found == options_.end() ? std::nullopt : std::optional(found->second);
}

bool LevelLayer::names(std::string_view id) const {
    const auto found = levels_.find(id);
    return found != levels_.end() && found->second.narrowness == OneRule;
}

Level resolveLevel(std::string_view id, Level fallback, std::span<const LevelLayer* const> layers,
                   const LevelFlags& flags) {
    std::optional<Level> configured;
    for (const LevelLayer* layer : layers)
        if (const std::optional<Level> level = layer->level(id))
            configured = level;
    Level level = configured.value_or(fallback);
    if (flags.selected) {
        const bool selected = flags.selected->level(id).has_value();
        // The linter's own diagnostics always run, so that no code is passed over in silence.
        if (!selected && !findDiagnostic(id))
            return Level::Off;
        // What the config turns off comes back only when it is selected by its own id.
        if (selected && level == Level::Off && (!configured || flags.selected->names(id)))
            level = fallback == Level::Off ? Level::Warning : fallback;
    }
    return flags.levels.level(id).value_or(level);
}

} // namespace clippy
