#include "sema/checker.hpp"
#include "support/limits.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::sema {

Checker::Checker(const TokenStream& stream, syntax::Parser& parser, Arena& arena, NameTable& names,
                 const Target& target, Problems& problems, Program& program)
    : stream_(stream), parser_(parser), arena_(arena), names_(names), target_(target), problems_(problems),
      program_(program), types_(arena), global_(makeScope(nullptr)) {
    context_.scope = global_;
    for (const Pragma& pragma : stream.pragmas)
        if (pragma.words.size() > 2 && pragma.words[0].text == "pack_matrix")
            matrixOrders_[pragma.position] =
                pragma.words[2].text == "row_major" ? Modifier::RowMajor : Modifier::ColumnMajor;
    for (const std::string_view name : {"vk", "dx"}) {
        Symbol symbol;
        symbol.scope = makeScope(global_);
        symbol.scope->builtInNamespace = names.intern(name);
        addSymbol(symbol.scope->builtInNamespace, symbol, 0);
    }
}

NameScope* Checker::makeScope(NameScope* parent) {
    NameScope& scope = scopes_.emplace_back();
    scope.parent = parent;
    return &scope;
}

Symbol* Checker::addSymbol(Name name, Symbol symbol, std::uint32_t token) {
    // A struct's members are visible all through it.
    symbol.from = context_.scope->record || (isSlang_ && !context_.body) ? 0 : token;
    symbol.token = token;
    symbol.until = context_.blockEnd;
    if (!name)
        return arena_.make(symbol);
    Symbol*& newest = context_.scope->symbols[name];
    symbol.previous = newest;
    // Dropping locals that have ended keeps lookup short in a long function.
    while (context_.body && symbol.previous && symbol.previous->variable && symbol.previous->until < token)
        symbol.previous = symbol.previous->previous;
    if (symbol.previous)
        program_.isDeclaredAgain[name] = true;
    newest = arena_.make(symbol);
    if (observer_)
        observer_->declared(name, *newest);
    return newest;
}

Symbol* Checker::findIn(const NameScope& scope, Name name, std::uint32_t position) {
    if (isSlang_)
        return findInSlang(scope, name, position);
    for (Symbol* symbol = scope.symbols.get(name); symbol; symbol = symbol->previous)
        if (position == UINT32_MAX || (symbol->from <= position && position <= symbol->until))
            return symbol;
    if (scope.used.empty())
        return nullptr;
    // Namespaces may use each other in a ring, so each is visited once.
    const std::uint32_t token = position < stream_.tokens.size() ? position : 0;
    countSteps(scope.used.size(), token);
    std::vector<const NameScope*> pending(scope.used.begin(), scope.used.end());
    for (std::size_t next = 0; next < pending.size(); ++next) {
        if (Symbol* symbol = pending[next]->symbols.get(name))
            return symbol;
        countSteps(pending[next]->used.size() * pending.size(), token);
        for (const NameScope* used : pending[next]->used)
            if (std::find(pending.begin(), pending.end(), used) == pending.end())
                pending.push_back(used);
    }
    return nullptr;
}

Symbol* Checker::findUnqualified(Name name, std::uint32_t position, bool typesOnly) {
    const auto fits = [&](const Symbol* symbol) {
        return !typesOnly || (!symbol->isFunction() && !symbol->variable);
    };
    for (const NameScope* scope = context_.scope; scope; scope = scope->parent)
        for (Symbol* symbol = findIn(*scope, name, position); symbol; symbol = symbol->previous)
            if (fits(symbol))
                return symbol;
    // A template may use what is declared after it, and older compilers keep a loop's variable.
    for (const NameScope* scope = context_.scope; scope; scope = scope->parent)
        for (Symbol* symbol = scope->symbols.get(name); symbol; symbol = symbol->previous)
            if (fits(symbol) &&
                (symbol->leaks || (symbol->until == UINT32_MAX && context_.templateDepth > 0)))
                return symbol;
    return nullptr;
}

/// Inside a template its own name means the instance, unless arguments follow.
Template* Checker::templateNamed(const Symbol* symbol, const syntax::NamePart& part) {
    if (!symbol)
        return nullptr;
    const bool namesInstance = symbol->type && symbol->type->record && part.hasArguments;
    return namesInstance ? static_cast<const RecordScope*>(symbol->type->record)->source : symbol->pattern;
}

NameScope* Checker::scopeOf(const Symbol* symbol, const syntax::NamePart& part) {
    if (observer_ && symbol)
        observer_->found(part, *symbol);
    if (Template* pattern = templateNamed(symbol, part))
        symbol = instantiate(*pattern, part);
    if (!symbol)
        return nullptr;
    if (symbol->type && symbol->type->record)
        return static_cast<const RecordScope*>(symbol->type->record)->members;
    return symbol->scope;
}

NameScope* Checker::resolveQualifier(const syntax::QualifiedName& name) {
    if (isSlang_)
        return resolveSlangQualifier(name);
    NameScope* scope = name.global ? global_ : nullptr;
    for (const syntax::NamePart& part : name.parts.first(name.parts.size() - 1)) {
        const Symbol* symbol =
            scope ? findIn(*scope, part.name, UINT32_MAX) : findUnqualified(part.name, part.token, true);
        while (symbol && (symbol->variable || symbol->isFunction()))
            symbol = symbol->previous;
        scope = scopeOf(symbol, part);
        if (!scope)
            return nullptr;
    }
    return scope;
}

Symbol* Checker::find(const syntax::QualifiedName& name, bool typesOnly) {
    const syntax::NamePart& last = name.parts.back();
    if (name.parts.size() == 1 && !name.global)
        return observe(last, findUnqualified(last.name, last.token, typesOnly));
    const NameScope* scope = resolveQualifier(name);
    Symbol* symbol = scope ? findIn(*scope, last.name, UINT32_MAX) : nullptr;
    if (!symbol && isSlang_ && scope == global_)
        symbol = findIn(*slang_.core, last.name, UINT32_MAX);
    while (typesOnly && symbol && (symbol->variable || symbol->isFunction()))
        symbol = symbol->previous;
    return observe(last, symbol);
}

/// The first `parts` parts as the tables of built-in names spell them, which takes `using namespace dx` into
/// account.
std::string Checker::builtInSpelling(const syntax::QualifiedName& name, std::size_t parts) const {
    std::string text;
    for (const syntax::NamePart& part : name.parts.first(parts))
        text.append(text.empty() ? "" : "::").append(part.name.text());
    const auto qualify = [&](const NameScope& scope) {
        if (!scope.builtInNamespace)
            return;
        std::string qualified = std::string(scope.builtInNamespace.text()) + "::" + text;
        const std::span<const Intrinsic* const> rows = findIntrinsics(text);
        const Family family = scope.builtInNamespace == "vk" ? Family::VkNamespace : Family::DxNamespace;
        if (findObject(qualified) || findBuiltInConstant(qualified) ||
            (!rows.empty() && rows[0]->receivers.has(family)))
            text = std::move(qualified);
    };
    for (const NameScope* scope = context_.scope; scope; scope = scope->parent) {
        qualify(*scope);
        for (const NameScope* used : scope->used)
            qualify(*used);
    }
    return text;
}

std::string Checker::spelling(const syntax::QualifiedName& name) const {
    return stream_.spelling({name.parts.front().token, name.parts.back().token});
}

void Checker::reportUnresolved(std::uint32_t token, const std::string& message) {
    if (context_.silent || problems_.size() > limits::problemsPerFile || !reported_.insert(message).second)
        return;
    problems_.push_back({.kind = Problem::Kind::Unresolved,
                         .at = stream_.shown(token),
                         .position = token,
                         .message = message,
                         .subject = std::string(stream_.tokens[token].text.text())});
}

void Checker::reportMiss(Miss miss, const std::string& message) {
    reportUnresolved(miss.token, message);
    if (context_.silent || context_.templateDepth > 0 || program_.misses.size() > limits::problemsPerFile)
        return;
    miss.function = context_.body ? context_.body->function : nullptr;
    miss.arguments = arena_.copy(Arguments(miss.arguments.begin(), miss.arguments.end()));
    program_.misses.push_back(miss);
}

void Checker::exceed(std::uint32_t token, const std::string& message) const {
    throw LimitExceeded(stream_.shown(token), message);
}

ScopedValue<int> Checker::descend(int levels, std::uint32_t token) {
    if (depth_ + levels > limits::totalNesting)
        exceed(token,
               fmt::format("with its templates, the code nests more than {} deep", limits::totalNesting));
    return {depth_, depth_ + levels};
}

void Checker::countSteps(std::size_t steps, std::uint32_t token) {
    if (!steps_.spend(steps))
        exceed(token, fmt::format("checking it takes more than {} steps", limits::checkSteps));
}

void Checker::queue(LazyFunction& function) {
    if (!std::exchange(function.isQueued, true))
        queue_.push_back(&function);
}

void Checker::require(LazyFunction& function) {
    for (queue(function); !queue_.empty(); queue_.pop_front())
        checkBody(*queue_.front());
}

} // namespace clippy::sema
