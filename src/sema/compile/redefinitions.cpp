#include "sema/compile/review.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema::compile {
namespace {

bool mayClash(const Review& review, Name name) {
    return name && review.unit.program.isDeclaredAgain.get(name);
}

/// Both tokens are the names of definitions in one scope.
void judgePair(Review& review, std::uint32_t first, std::uint32_t second) {
    Certainty& certainty = review.certainty;
    const TokenStream& stream = review.stream;
    const FileRange earlier = stream.shown(first);
    const FileRange later = stream.shown(second);
    // A header that is read twice, or beside another, may be so only under the defines that were tried.
    if (earlier.file->isBuiltIn() || later.file->isBuiltIn() || earlier == later ||
        (earlier.file != later.file && (later.file != stream.mainFile || certainty.hasOptionalIncludes())))
        return;
    for (const auto& [token, other] : {std::pair(first, second), std::pair(second, first)})
        if (stream.isFromMacroBody(token) || !certainty.isSteady({token, token}, Certainty::Match::Exact) ||
            certainty.isOptional(token, other))
            return;
    review.add({second, second}, fmt::format("`{}` is already defined", stream.tokens[second].text.text()))
        .notes.push_back({{first, first}, "the first definition is here"});
}

/// The definitions of one namespace or struct.
class DefinitionScope {
public:
    explicit DefinitionScope(Review& review) : review_(review) {}

    void add(List<syntax::Decl> declarations) {
        for (const syntax::Decl* decl : declarations)
            if (!decl->isTemplate)
                add(*decl);
    }

private:
    struct Overload {
        const syntax::FunctionDecl* decl = nullptr;
        /// One past the index of the last that has the same name.
        std::size_t previous = 0;
    };

    void add(const syntax::Decl& decl) {
        switch (decl.kind) {
        case syntax::Decl::Kind::Variables: return addVariables(decl.as<syntax::VariablesDecl>());
        case syntax::Decl::Kind::Function: return addFunction(decl.as<syntax::FunctionDecl>());
        case syntax::Decl::Kind::ConstantBuffer: return add(decl.as<syntax::ScopeDecl>().members);
        case syntax::Decl::Kind::Record:
            if (const auto& record = decl.as<syntax::ScopeDecl>();
                record.hasBody && record.name.parts.size() == 1 && !record.name.parts[0].hasArguments)
                addName(types_, record.name.parts[0].name, record.name.parts[0].token);
            [[fallthrough]];
        case syntax::Decl::Kind::Namespace:
            return DefinitionScope(review_).add(decl.as<syntax::ScopeDecl>().members);
        default: return;
        }
    }

    void addName(NameMap<std::uint32_t>& names, Name name, std::uint32_t token) {
        if (const std::uint32_t first = mayClash(review_, name) ? std::exchange(names[name], token) : 0;
            first != 0)
            judgePair(review_, first, token);
    }

    void addVariables(const syntax::VariablesDecl& decl) {
        if (decl.type.definition)
            add(*decl.type.definition);
        for (const syntax::Declarator& declarator : decl.declarators)
            if (!decl.type.modifiers.has(Modifier::Extern) && !decl.hasUnknownPrefix &&
                !review_.stream.tokens[declarator.token - 1].is(TokenKind::ColonColon))
                addName(variables_, declarator.name, declarator.token);
    }

    bool areAlike(const syntax::Parameter& a, const syntax::Parameter& b) const {
        const auto tokensOf = [&](TokenRange range) {
            return std::span(review_.stream.tokens).subspan(range.first, range.last - range.first + 1);
        };
        return a.type.modifiers == b.type.modifiers && a.declarator.dimensions.empty() &&
               b.declarator.dimensions.empty() && a.type.range.first <= a.type.range.last &&
               b.type.range.first <= b.type.range.last &&
               std::ranges::equal(tokensOf(a.type.range), tokensOf(b.type.range), {}, &Token::text,
                                  &Token::text);
    }

    bool hasSteadyHead(const syntax::FunctionDecl& decl) const {
        return review_.stream.tokens[decl.body.first - 1].text != "const" &&
               review_.certainty.isSteady({decl.name.parts[0].token, decl.body.first},
                                          Certainty::Match::Exact);
    }

    void addFunction(const syntax::FunctionDecl& decl) {
        constexpr int mostCompared = 32;
        if (!decl.hasBody() || decl.name.parts.size() != 1 || !mayClash(review_, decl.name.parts[0].name))
            return;
        std::size_t earlier = std::exchange(lastOverload_[decl.name.parts[0].name], overloads_.size() + 1);
        overloads_.push_back({&decl, earlier});
        for (int count = 0; earlier != 0 && count < mostCompared; ++count) {
            const syntax::FunctionDecl& other = *overloads_[earlier - 1].decl;
            if (std::ranges::equal(other.parameters, decl.parameters,
                                   [&](const auto& a, const auto& b) { return areAlike(a, b); }) &&
                hasSteadyHead(other) && hasSteadyHead(decl))
                return judgePair(review_, other.name.parts[0].token, decl.name.parts[0].token);
            earlier = overloads_[earlier - 1].previous;
        }
    }

    Review& review_;
    NameMap<std::uint32_t> variables_;
    NameMap<std::uint32_t> types_;
    NameMap<std::size_t> lastOverload_;
    std::vector<Overload> overloads_;
};

/// Some engines cut a file into sections at comments, and compile each alone. Such a file has no entry point,
/// or the same one twice, or defines much again.
void judgeGlobals(Review& review) {
    constexpr std::size_t mostSlips = 3;
    const std::size_t before = review.errors.size();
    DefinitionScope(review).add(review.unit.program.declarations);
    const std::span<const Error> found = std::span(review.errors).subspan(before);
    const auto isEntry = [&](const Error& error) {
        return std::ranges::any_of(review.unit.program.entryPoints, [&](const EntryPoint& entry) {
            return entry.function->name == review.stream.tokens[error.range.first].text;
        });
    };
    if (found.size() > mostSlips || std::ranges::any_of(found, isEntry))
        review.errors.resize(before);
}

void judgeLocals(Review& review, const Function& function) {
    struct Local {
        /// The block, or the case label that it follows: ReShade gives each a scope.
        const Stmt* block = nullptr;
        std::uint32_t token = 0;
    };
    NameMap<Local> last;
    const auto add = [&](const Stmt& block, const Variable& variable) {
        if (!mayClash(review, variable.name))
            return;
        const Local first = std::exchange(last[variable.name], {&block, variable.token});
        // A macro that was not found may have opened a block in between.
        if (first.block == &block && review.isFaithful(&function) &&
            (!review.lacksCode || review.certainty.isSteady({first.token, variable.token})))
            judgePair(review, first.token, variable.token);
    };
    for (const Stmt* block : function.statements) {
        if (block == function.body && !review.stream.isSlang)
            for (const Variable* parameter : function.parameters)
                add(*block, *parameter);
        const Stmt* scope = block;
        for (const Stmt* child : block->children) {
            scope = child->kind == Stmt::Kind::Case ? child : scope;
            for (const Variable* local : child->variables)
                add(*scope, *local);
        }
    }
}

} // namespace

void findRedefinitions(Review& review) {
    // Slang's modules each have a scope of their own, and may define a function once for each target.
    if (!review.stream.isSlang && !review.unit.program.entryPoints.empty())
        judgeGlobals(review);
    for (const Function* function : review.unit.program.functions)
        if (!function->isTemplateInstance && !function->isStandIn && !function->locals.empty())
            judgeLocals(review, *function);
}

} // namespace clippy::sema::compile
