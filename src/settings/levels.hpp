#pragma once

#include "findings/finding.hpp"

#include <map>

namespace clippy {

/// The ids that a rule, alias, group, category, diagnostic or `all` stands for. A retired id stands for
/// none; a name that means nothing gives no value.
std::optional<std::vector<std::string_view>> expandRuleName(std::string_view name);

/// "unknown rule `x`; did you mean `y`?"
std::string describeUnknownRule(std::string_view name);

/// A keyword as people type it, reduced to lower-case ASCII with no blanks or full stop round it.
std::string plainWord(std::string_view text);

/// Reads `allow`, `off`, `note`, `warn`, `warning`, `deny` or `error`.
std::optional<Level> parseLevel(std::string_view text);

/// One source of levels: a `[rules]` table, or the command line. Within it, a narrower name wins.
class LevelLayer {
public:
    /// False if the name means nothing.
    bool set(std::string_view name, Level level);
    void setOption(std::string_view rule, std::string_view option, std::int64_t value);

    std::optional<Level> level(std::string_view id) const;
    std::optional<std::int64_t> option(std::string_view rule, std::string_view name) const;
    /// Whether the level comes from the id itself, and not from a group of rules.
    bool names(std::string_view id) const;

private:
    struct Entry {
        Level level = Level::Off;
        int narrowness = 0;
    };
    std::map<std::string_view, Entry> levels_;
    std::map<std::pair<std::string_view, std::string_view>, std::int64_t> options_;
};

/// The rule flags of the command line.
struct LevelFlags {
    /// With `--select`, which rules run. Their levels here mean nothing.
    std::optional<LevelLayer> selected;
    LevelLayer levels;
};

/// The level of a rule or diagnostic under `layers`, of which later ones win, and then `flags`.
Level resolveLevel(std::string_view id, Level fallback, std::span<const LevelLayer* const> layers,
                   const LevelFlags& flags);

} // namespace clippy
