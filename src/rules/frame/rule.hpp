#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace clippy::rules {

class Context;
class Survey;

enum class Level : std::uint8_t { Off, Note, Warning, Error };

/// How sure a rule is, which sets its default level.
enum class Group : std::uint8_t { Correctness, Suspicious, Perf, Pedantic };

/// The best that a rule offers.
enum class FixKind : std::uint8_t { None, Suggestion, Safe };

/// A setting under the rule's entry in the config file.
struct Option {
    std::string_view name;
    std::int64_t fallback = 0;
    bool isSwitch = false;
};

struct Rule {
    std::string_view id;
    std::string_view category;
    Group group = Group::Pedantic;
    FixKind fix = FixKind::None;
    std::string_view summary;
    void (*check)(Context&) = nullptr;
    std::span<const Option> options = {};
    /// For a rule that looks across units or languages: judges what `check` kept, after the last unit.
    void (*conclude)(Survey&) = nullptr;
    /// It judges directives, or declarations that no function uses. Other rules without a `conclude` skip a
    /// permutation whose checked code they have seen.
    bool readsUnusedCode = false;

    Level defaultLevel() const {
        return group == Group::Correctness ? Level::Error
               : group == Group::Pedantic  ? Level::Off
                                           : Level::Warning;
    }
};

std::string_view nameOf(Level level);
std::string_view nameOf(Group group);
std::string_view nameOf(FixKind fix);

/// Sorted by id.
std::span<const Rule* const> allRules();

/// Also finds a rule by the id of one that was merged into it.
const Rule* findRule(std::string_view id);

/// The rule's page, in Markdown.
std::string_view pageOf(std::string_view id);

/// An id that config files and suppression comments may hold, although no rule has it.
struct RetiredRule {
    std::string_view id;
    /// The id that took it over, if one did.
    std::string_view successor;
    std::string_view reason;
};

const RetiredRule* findRetiredRule(std::string_view id);

} // namespace clippy::rules
