#include "lint/branch_solver.hpp"

#include "preprocess/condition.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <charconv>
#include <climits>

namespace clippy::lint {
namespace {

/// What a name stands for in a condition: nothing if it is not defined.
using Meaning = std::optional<std::string>;

/// A compiler or an engine defines it, and no project does. Projects do use other names with two underscores.
bool isPlatformMacro(std::string_view name) {
    constexpr std::string_view prefixes[] = {
        "SHADER_API_", "SHADER_STAGE_", "__ANDROID",      "__APPLE",   "__CUDA",      "__DXC",
        "__GNUC",      "__HLSL_",       "__INTELLISENSE", "__METAL",   "__OPENCL",    "__ORBIS",
        "__PROSPERO",  "__PSSL",        "__RENDERER",     "__RESHADE", "__RESHARPER", "__SHADER_",
        "__SLANG",     "__SPIRV",       "__TARGET_",      "__VENDOR",  "__VERSION",   "__XB"};
    return (name.size() > 2 && name.starts_with("__") && name[2] >= 'a') ||
           std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

class Solver {
public:
    Solver(const Branch& branch, std::vector<TestedMacro> tested, bool isWanted, NameTable& names)
        : branch_(branch), tested_(std::move(tested)), isWanted_(isWanted), names_(names) {
        for (const TestedMacro& macro : tested_) {
            current_.push_back(macro.value);
            if (macro.isSettable && !isPlatformMacro(macro.name.text()))
                free_.push_back(current_.size() - 1);
            addValue(macro.value.value_or(""));
        }
        for (std::uint32_t at = branch.start().conditional; at <= branch.directive;
             at = branch.file->directives[at].next)
            for (const Token& token : branch.file->operands(branch.file->directives[at]))
                if (token.is(TokenKind::Number))
                    addValue(token.text.text());
    }

    std::optional<Choices> solve() {
        constexpr std::size_t mostChanges = 4;
        for (std::size_t changes = 1; changes <= mostChanges; ++changes)
            if (search(0, changes))
                return choices_;
        return std::nullopt;
    }

private:
    void addValue(std::string_view text) {
        int number = 0;
        if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc() || number < 0 ||
            number == INT_MAX)
            return;
        for (const int value : {number, number + 1, std::max(number - 1, 0)})
            if (const Meaning meaning = std::to_string(value); std::ranges::count(values_, meaning) == 0)
                values_.push_back(meaning);
    }

    bool search(std::size_t from, std::size_t changes) {
        if (changes == 0)
            return --budget_ > 0 && isTaken() == isWanted_;
        for (std::size_t at = from; at < free_.size() && budget_ > 0; ++at) {
            const std::string name(tested_[free_[at]].name.text());
            const Meaning before = current_[free_[at]];
            for (const Meaning& value : values_) {
                if (value == before)
                    continue;
                current_[free_[at]] = value;
                choices_.push_back({.define = !value          ? ""
                                              : *value == "1" ? name
                                                              : name + "=" + *value,
                                    .replaces = name,
                                    .isOpen = value && !before && !isComparedForEquality(name)});
                if (search(at + 1, changes - 1))
                    return true;
                choices_.pop_back();
            }
            current_[free_[at]] = before;
        }
        return false;
    }

    /// Then the value is one that the source itself names.
    bool isComparedForEquality(std::string_view name) const {
        const std::span<const Token> operands = branch_.file->operands(branch_.start());
        return std::ranges::adjacent_find(operands, [&](const Token& a, const Token& b) {
                   return a.text == name && b.is(TokenKind::EqualEqual);
               }) != operands.end();
    }

    bool isTaken() const {
        for (std::uint32_t at = branch_.start().conditional; at < branch_.directive;
             at = branch_.file->directives[at].next)
            if (holds(branch_.file->directives[at]))
                return false;
        return holds(branch_.file->directives[branch_.directive]);
    }

    Meaning meaningOf(Name name) const {
        const auto found = std::ranges::find(tested_, name, &TestedMacro::name);
        return found == tested_.end() ? std::nullopt
                                      : current_[static_cast<std::size_t>(found - tested_.begin())];
    }

    /// Substitutes names until none with a meaning is left.
    std::string expand(std::span<const Token> tokens, int depth) const {
        std::string text;
        for (std::size_t at = 0; at < tokens.size(); ++at) {
            if (tokens[at].text == "defined" && at + 1 < tokens.size()) {
                const bool isBracketed = tokens[at + 1].is(TokenKind::LeftParen) && at + 3 < tokens.size();
                text += meaningOf(tokens[at + (isBracketed ? 2 : 1)].text) ? "1" : "0";
                at += isBracketed ? 3 : 1;
            } else if (const Meaning meaning =
                           depth > 0 && tokens[at].isWord() ? meaningOf(tokens[at].text) : std::nullopt) {
                text += expand(lex(*meaning, names_).tokens, depth - 1);
            } else if (!tokens[at].is(TokenKind::End)) {
                text += tokens[at].text.text();
            }
            text += ' ';
        }
        return text;
    }

    bool holds(const Directive& directive) const {
        const std::span<const Token> operands = branch_.file->operands(directive);
        if (directive.kind == Directive::Kind::Else)
            return true;
        if (directive.kind == Directive::Kind::IfDefined || directive.kind == Directive::Kind::IfNotDefined)
            return !operands.empty() &&
                   meaningOf(operands[0].text).has_value() == (directive.kind == Directive::Kind::IfDefined);
        const std::vector<Token> tokens = lex(expand(operands, 3), names_).tokens;
        return evaluateCondition(std::span(tokens).first(tokens.size() - 1)).holds;
    }

    const Branch& branch_;
    std::vector<TestedMacro> tested_;
    bool isWanted_;
    NameTable& names_;
    std::vector<Meaning> current_;
    std::vector<std::size_t> free_;
    std::vector<Meaning> values_ = {"1", "0", std::nullopt};
    Choices choices_;
    int budget_ = 500;
};

} // namespace

std::optional<Choices> BranchSolver::solve(const Branch& branch, bool isWanted) const {
    std::vector<TestedMacro> tested = history_.testedBy(branch);
    for (TestedMacro& macro : tested)
        macro.isSettable = macro.isSettable && std::ranges::count(fixed_, macro.name.text()) == 0;
    return tested.empty() ? std::nullopt : Solver(branch, std::move(tested), isWanted, names_).solve();
}

Choices joinChoices(Choices choices, const Choices& more) {
    for (const Choice& choice : more) {
        std::erase_if(choices, [&](const Choice& earlier) {
            return earlier == choice || (!choice.replaces.empty() && earlier.replaces == choice.replaces);
        });
        choices.push_back(choice);
    }
    return choices;
}

std::string describeChoices(const Choices& choices) {
    std::vector<std::string> terms;
    for (const Choice& choice : choices)
        terms.push_back(choice.define.empty() ? "no `" + choice.replaces + "`" : "`" + choice.define + "`");
    return join(terms, ", ");
}

} // namespace clippy::lint
