// Any header or define could declare any name. So an unknown one is an error only where nothing else shows
// that code is missing, and the unit itself has what was meant.
#include "sema/built_in_names.hpp"
#include "sema/compile/review.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace clippy::sema::compile {
namespace {

constexpr std::size_t shortestName = 4;

constexpr std::string_view commonTypes[] = {
    "float",    "float2", "float3", "float4", "float2x2", "float3x3", "float4x4", "float3x4",
    "float4x3", "half",   "half2",  "half3",  "half4",    "int2",     "int3",     "int4",
    "uint",     "uint2",  "uint3",  "uint4",  "bool",     "void"};

bool holds(TokenRange range, std::uint32_t token) {
    return range.first <= token && token <= range.last;
}

bool isGlobalIntrinsic(std::string_view name) {
    return std::ranges::any_of(findIntrinsics(name),
                               [](const Intrinsic* row) { return row->receivers.has(Family::Global); });
}

class NameExplainer {
public:
    NameExplainer(Review& review, const Miss& miss)
        : review_(review), miss_(miss), name_(review.stream.tokens[miss.token].text) {}

    std::optional<Error> explain() {
        const Token& before = review_.stream.tokens[miss_.token - 1];
        if (before.is(TokenKind::ColonColon) || name_.text().starts_with("__") ||
            review_.stream.isFromMacroBody(miss_.token) ||
            (!miss_.function && miss_.kind != Miss::Kind::Type))
            return std::nullopt;
        std::optional<Error> error = miss_.kind == Miss::Kind::Value ? amongLocals() : std::nullopt;
        // A file with no entry point may be meant to follow other code.
        if (!error && !review_.hasStandIns && !review_.unit.program.entryPoints.empty())
            error = amongGlobals();
        if (!error || !review_.isFaithful(miss_.function) || review_.certainty.unread().mentions(name_) ||
            review_.certainty.unread().macro(name_) || review_.certainty.unread().macrosMention(name_) ||
            (review_.hasStandIns && couldBeEngines()))
            return std::nullopt;
        error->miss = miss_.token;
        return error;
    }

private:
    bool isNear(std::string_view other) const {
        return std::max(other.size(), name_.text().size()) >= shortestName &&
               isOneEditApart(name_.text(), other);
    }

    Error misspelt(std::string_view meant, std::uint32_t declared = 0) const {
        Error error{{miss_.token, miss_.token},
                    fmt::format("`{}` is not declared; did you mean `{}`?", name_.text(), meant)};
        error.meant = meant;
        if (declared != 0)
            error.notes.push_back({{declared, declared}, fmt::format("`{}` is declared here", meant)});
        return error;
    }

    Error misplaced(std::uint32_t declared) const {
        const bool isEarly = miss_.token < declared;
        Error error{{miss_.token, miss_.token},
                    fmt::format("`{}` is used {}", name_.text(),
                                isEarly ? "before its declaration" : "outside the block that declares it")};
        error.notes.push_back({{declared, declared}, "it is declared here"});
        return error;
    }

    bool isInScope(const Variable& local) const {
        if (local.token > miss_.token ||
            (local.initializer && holds(local.initializer->range, miss_.token)) ||
            !review_.certainty.spend(miss_.function->statements.size()))
            return false;
        return std::ranges::none_of(miss_.function->statements, [&](const Stmt* stmt) {
            return stmt->kind == Stmt::Kind::Block && holds(stmt->range, local.token) &&
                   !holds(stmt->range, miss_.token);
        });
    }

    std::optional<Error> amongLocals() const {
        if (!review_.certainty.spend(miss_.function->locals.size()))
            return std::nullopt;
        const Variable* namesake = nullptr;
        for (const Variable* local : miss_.function->locals) {
            if (local->name != name_)
                continue;
            // Where only braces open a scope, as in ReShade, it would be found.
            if (review_.stream.isSlang || review_.unit.program.entryPoints.empty() || isInScope(*local))
                return std::nullopt;
            namesake = namesake ? namesake : local;
        }
        if (namesake)
            return misplaced(namesake->token);
        for (const List<Variable> variables : {miss_.function->locals, miss_.function->parameters})
            for (const Variable* variable : variables)
                if (isNear(variable->name.text()) && isInScope(*variable))
                    return misspelt(variable->name.text(), variable->token);
        return std::nullopt;
    }

    bool fits(const Declared& declared) const {
        if (declared.kind == Declared::Kind::Type)
            return miss_.kind == Miss::Kind::Type;
        return miss_.kind == (declared.kind == Declared::Kind::Value ? Miss::Kind::Value : Miss::Kind::Call);
    }

    std::optional<Error> amongGlobals() const {
        const Declared* near = nullptr;
        for (const Declared& declared : review_.certainty.declared()) {
            if (!declared.isGlobal)
                continue;
            if (declared.name == name_)
                return fits(declared) && declared.token > miss_.token && review_.isForMicrosoftCompiler() &&
                               !(miss_.function && miss_.function->receiver)
                           ? std::optional(misplaced(declared.token))
                           : std::nullopt;
            if (!near && fits(declared) && declared.token < miss_.token && isNear(declared.name.text()))
                near = &declared;
        }
        if (near)
            return misspelt(near->name.text(), near->token);
        const std::string_view meant = nearBuiltIn();
        return meant.empty() ? std::nullopt : std::optional(misspelt(meant));
    }

    std::string_view nearBuiltIn() const {
        if (miss_.kind == Miss::Kind::Value)
            return {};
        if (miss_.kind == Miss::Kind::Call)
            for (const Intrinsic& row : allIntrinsics())
                if (row.receivers.has(Family::Global) && isNear(row.name))
                    return row.name;
        // FXC takes several type names in any letter case.
        const auto isMeant = [&](std::string_view type) {
            return isNear(type) && !equalsIgnoringCase(type, name_.text());
        };
        if (const auto* type = std::ranges::find_if(commonTypes, isMeant); type != std::end(commonTypes))
            return *type;
        for (const ObjectInfo& object : allObjects())
            if (isUpper(object.name[0]) && isMeant(object.name))
                return object.name;
        return {};
    }

    /// Engines mark their globals by a capital or an underscore, and their macros may declare locals.
    bool couldBeEngines() const {
        const std::string_view text = name_.text();
        if (!isLower(text[0]) || text.find('_') != std::string_view::npos)
            return true;
        const std::span<const Token> before =
            review_.certainty.written({miss_.function->range.first, miss_.token});
        for (std::size_t at = 1; at < before.size(); ++at) {
            const bool startsStatement = before[at - 1].is(TokenKind::Semicolon) ||
                                         before[at - 1].is(TokenKind::LeftBrace) ||
                                         before[at].has(Token::StartsLine);
            if (startsStatement && before[at].is(TokenKind::Identifier) &&
                before[at].text.text().size() >= shortestName && isInCapitals(before[at].text.text()))
                return true;
        }
        return before.empty();
    }

    Review& review_;
    const Miss& miss_;
    Name name_;
};

} // namespace

void findUnknownNames(Review& review) {
    // More than these are rather the names of an excerpt.
    constexpr std::size_t mostSlips = 3;
    const std::vector<Miss>& misses = review.unit.program.misses;
    // What is no miss is a missing header, an unknown macro, or trouble in a template.
    review.lacksCode = std::ranges::any_of(review.unit.problems, [&](const Problem& problem) {
        return problem.kind == Problem::Kind::Include ||
               std::ranges::count(misses, problem.position, &Miss::token) == 0;
    });
    std::vector<Error> slips;
    std::set<std::string_view> names;
    for (const Miss& miss : misses) {
        const std::string_view name = review.stream.tokens[miss.token].text.text();
        if (review.lacksCode)
            return;
        if (miss.owner || miss.candidates || (miss.kind == Miss::Kind::Call && isGlobalIntrinsic(name)) ||
            (miss.kind == Miss::Kind::Value && isInCapitals(name)))
            continue;
        if (std::optional<Error> slip =
                isInCapitals(name) ? std::nullopt : NameExplainer(review, miss).explain()) {
            names.insert(name);
            slips.push_back(std::move(*slip));
        } else {
            review.lacksCode = true;
        }
    }
    review.lacksCode = review.lacksCode || names.size() > mostSlips;
    if (!review.lacksCode)
        review.errors = std::move(slips);
}

} // namespace clippy::sema::compile
