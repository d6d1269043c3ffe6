#include "sema/inspector.hpp"

#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

std::uint32_t nameTokenOf(const LazyFunction& function) {
    return function.declaration->name.parts.back().token;
}

/// The tokens that name what an assignment writes: each of `a`, `b` and `c` in `a.b[i].c = 0`.
void addWrittenTokens(const Expr* target, std::unordered_set<std::uint32_t>& written) {
    constexpr Flags<Expr::Kind> parts = {Expr::Kind::Field, Expr::Kind::Swizzle, Expr::Kind::Index};
    for (; parts.has(target->kind) && !target->operands.empty(); target = target->operands[0])
        written.insert(target->range.last);
    written.insert(target->range.last);
}

} // namespace

Inspector::Inspector(Unit& unit, NameTable& names, std::function<bool(TokenRange)> wants)
    : stream_(unit.stream), wants_(std::move(wants)),
      parser_(std::make_unique<syntax::Parser>(unit.stream, unit.arena, names, unit.problems)),
      checker_(std::make_unique<Checker>(unit.stream, *parser_, unit.arena, names, unit.target, unit.problems,
                                         unit.program)) {
    checker_->observer_ = this;
    try {
        tree_ = parser_->parseUnit();
        checker_->declare(tree_);
        checkExtensions();
        checkWanted();
        resolveMembers();
        findOverrides();
    } catch (const LimitExceeded&) {
        unit.abandoned = true;
    }
}

Inspector::~Inspector() = default;

void Inspector::declared(Name name, const Symbol& symbol) {
    entries_.push_back({name, checker_->context_.scope, &symbol, nullptr});
}

void Inspector::deferred(Name name, const NameScope& scope, const syntax::Decl& decl) {
    entries_.push_back({name, &scope, nullptr, &decl});
}

void Inspector::found(const syntax::NamePart& name, const Symbol& symbol) {
    // The checker makes some names up.
    if (name.name && stream_.tokens[name.token].text == name.name)
        found_[name.token] = &symbol;
}

void Inspector::accessed(const syntax::NamePart& member, const Type& owner) {
    if (owner.isUnknown())
        return;
    accesses_.emplace_back(member, &owner);
    noteOwner(member.token - 1, owner);
}

/// Of the instances of a generic, the one for its constraints says what the code may use.
void Inspector::noteOwner(std::uint32_t dot, const Type& owner) {
    if (const Type*& known = owners_[dot]; !known || !isInterface(*known))
        known = &owner;
}

void Inspector::made(const Expr& expr) {
    expressions_.push_back(&expr);
}

void Inspector::entered(const syntax::Stmt& stmt) {
    const LazyFunction* function = checker_->context_.body->function;
    if (stmt.range.first == function->declaration->body.first)
        bodies_.emplace(function->declaration->body.first, CheckedBody{function, checker_->context_.scope});
    if (stmt.declaration)
        locals_.push_back({stmt.declaration, nameTokenOf(*function)});
    if (stmt.kind == Stmt::Kind::Expression && stmt.value && stmt.value->kind == syntax::Expr::Kind::Invalid)
        salvage(stmt.range);
}

/// An extension has no name to be looked up by.
void Inspector::checkExtensions() {
    for (const Deferred* extension : std::vector(checker_->slang_.extensions)) {
        const auto& decl = extension->declaration->as<syntax::ScopeDecl>();
        if (decl.isTemplate || !wants_(decl.range))
            continue;
        const ScopedValue scope(checker_->context_.scope, extension->scope);
        if (const Type* type = checker_->resolveConstraint(*decl.extended); !type->isUnknown())
            checker_->extend(checker_->recordOf(*type));
    }
}

/// A body needs no other to be checked, but a template gets its types from the code that reaches it.
void Inspector::checkWanted() {
    const std::deque<LazyFunction*>& called = checker_->queue_;
    bool followsCalls = false;
    for (std::size_t entry = 0, call = 0; entry < entries_.size() || call < called.size();) {
        if (entry == entries_.size()) {
            if (LazyFunction& function = *called[call++]; followsCalls || wants_(function.declaration->range))
                checkFunction(function);
            continue;
        }
        const Entry next = entries_[entry++];
        if (next.deferred) {
            if (wants_(next.deferred->range))
                checker_->findOwn(*next.scope, next.name, UINT32_MAX);
        } else if (LazyFunction* function = next.symbol->function) {
            if (wants_(function->declaration->range))
                checkFunction(*function);
        } else if (Template* pattern = next.symbol->pattern; pattern && wants_(pattern->declaration->range)) {
            checkTemplate(*pattern);
            if (std::exchange(followsCalls, true))
                continue;
            call = 0;
            for (LazyFunction* own : checker_->functions())
                if (stream_.isInMainFile(nameTokenOf(*own)))
                    checker_->queue(*own);
        }
    }
}

/// Each parameter stands for the interface that it must have, or else for an unknown type.
void Inspector::checkTemplate(Template& pattern) {
    const ScopedValue context(checker_->context_, {.scope = pattern.scope, .silent = true});
    std::vector<TemplateValue> values;
    for (const syntax::TemplateParameter& parameter : pattern.declaration->templateParameters) {
        const Type* type = unknownType();
        for (const syntax::TypeSpec& constraint : parameter.constraints)
            if (const Type* contract = checker_->resolveType(constraint); type->isUnknown())
                type = contract;
        values.push_back({.type = type});
    }
    const Symbol* instance = checker_->instantiate(pattern, values, pattern.declaration->range.first);
    if (instance && instance->function)
        checkFunction(*instance->function);
}

void Inspector::checkFunction(LazyFunction& function) {
    if (checked_.insert(&function).second)
        checker_->checkBody(function);
}

/// A call that fits no overload, or goes through an interface, leaves no trace in the typed tree.
void Inspector::resolveMembers() {
    for (const auto& [member, owner] : std::exchange(accesses_, {}))
        if (const NameScope* members = membersOf(*owner))
            if (const Symbol* symbol = lookUpIn(*members, member.name))
                found(member, *symbol);
}

void Inspector::findOverrides() {
    for (std::size_t at = 0, count = entries_.size(); at < count; ++at) {
        const Entry method = entries_[at];
        if (!method.symbol || !method.symbol->isFunction() || !method.scope->record)
            continue;
        const std::uint32_t token = declaringToken(method.name, *method.symbol);
        if (!wants_({token, token}))
            continue;
        std::vector<const NameScope*> bases(method.scope->used.begin(), method.scope->used.end());
        for (const RecordScope* contract : method.scope->interfaces)
            bases.push_back(contract->members);
        for (const NameScope* base : bases)
            for (const Symbol* other = lookUpIn(*base, method.name); other; other = other->previous)
                if (other->isFunction())
                    overrides_.emplace_back(token, declaringToken(method.name, *other));
    }
}

std::vector<Inspector::Use> Inspector::uses() const {
    std::vector<Use> all;
    std::unordered_set<std::uint32_t> written;
    const auto spells = [&](std::uint32_t token, std::uint32_t declaration) {
        return token != declaration && stream_.tokens[token].text == stream_.tokens[declaration].text;
    };
    for (const Expr* expr : expressions_) {
        if (expr->is(Expr::Kind::Variable) || expr->is(Expr::Kind::Field)) {
            if (expr->variable && found_.contains(expr->range.last) &&
                spells(expr->range.last, expr->variable->token))
                all.push_back({expr->range.last, expr->variable->token});
        } else if (expr->is(Expr::Kind::Call) && expr->function) {
            if (spells(expr->token, expr->function->token))
                all.push_back({expr->token, expr->function->token});
        } else if (expr->is(Expr::Kind::Intrinsic) && expr->intrinsic) {
            if (stream_.tokens[expr->token].text == expr->intrinsic->name)
                all.push_back({.token = expr->token, .intrinsic = expr->intrinsic});
        } else if (expr->is(Expr::Kind::Swizzle) && !expr->type->isUnknown()) {
            all.push_back({.token = expr->token, .isSwizzle = true});
        } else if (expr->is(Expr::Kind::Assign)) {
            addWrittenTokens(expr->operands[0], written);
        }
    }
    std::unordered_set<std::uint32_t> typed;
    for (const Use& use : all)
        typed.insert(use.token);
    for (const auto& [token, first] : found_) {
        // With no call to choose by, it may be any of the overloads.
        constexpr int mostOverloads = 64;
        int count = 0;
        for (const Symbol* symbol = typed.contains(token) ? nullptr : first;
             symbol && ++count < mostOverloads; symbol = first->isFunction() ? symbol->previous : nullptr)
            if (symbol->isFunction() == first->isFunction())
                all.push_back({token, declaringToken(stream_.tokens[token].text, *symbol)});
    }
    for (Use& use : all)
        use.isWrite = written.contains(use.token);
    return all;
}

std::uint32_t Inspector::declaringToken(Name name, const Symbol& symbol) const {
    if (symbol.variable)
        return symbol.variable->token;
    if (symbol.function)
        return nameTokenOf(*symbol.function);
    const syntax::Decl* generic = symbol.pattern ? symbol.pattern->declaration : nullptr;
    if (generic && generic->kind == syntax::Decl::Kind::Function)
        return generic->as<syntax::FunctionDecl>().name.parts.back().token;
    const std::vector<Token>& tokens = stream_.tokens;
    const bool isImported = symbol.token == 0 || tokens[symbol.token - 1].is(TokenKind::ColonColon);
    const Record* record = symbol.type ? symbol.type->record : nullptr;
    const std::uint32_t first = generic                                        ? generic->range.first
                                : isImported && record && record->name == name ? record->token
                                                                               : symbol.token;
    // Some symbols stand at the start of their declaration.
    constexpr std::uint32_t longestHeader = 256;
    for (std::uint32_t at = first; first != 0 && at < tokens.size() && at - first < longestHeader; ++at)
        if (tokens[at].text == name)
            return at;
    return 0;
}

std::vector<std::uint32_t> Inspector::redeclarationsOf(Name name) const {
    const auto clash = [](const Symbol& a, const Symbol& b) {
        if (!a.isFunction() || !b.isFunction())
            return a.until == b.until;
        return a.function && b.function && a.function->hasSignature && b.function->hasSignature &&
               std::ranges::equal(a.function->parameters, b.function->parameters, {}, &Variable::type,
                                  &Variable::type);
    };
    std::vector<std::uint32_t> tokens;
    for (const Entry& entry : entries_) {
        if (entry.name != name || !entry.symbol)
            continue;
        for (const Symbol* earlier = entry.symbol->previous; earlier; earlier = earlier->previous)
            if (clash(*entry.symbol, *earlier))
                tokens.insert(tokens.end(),
                              {declaringToken(name, *entry.symbol), declaringToken(name, *earlier)});
    }
    return tokens;
}

const Inspector::Entry* Inspector::variableAt(std::uint32_t token) const {
    const auto entry = std::ranges::find_if(entries_, [&](const Entry& other) {
        return other.symbol && other.symbol->variable && other.symbol->variable->token == token;
    });
    return entry == entries_.end() ? nullptr : &*entry;
}

const Type* Inspector::typeBefore(std::uint32_t dot) const {
    const auto owner = owners_.find(dot);
    return owner == owners_.end() ? nullptr : owner->second;
}

const Inspector::CheckedBody* Inspector::bodyAt(std::uint32_t& position) const {
    // Only the methods of its local structs start between a body's start and a place in it.
    constexpr int mostMethods = 64;
    auto body = bodies_.lower_bound(position);
    for (int passed = 0; body != bodies_.begin() && passed <= mostMethods; ++passed) {
        const std::uint32_t last = (--body)->second.function->declaration->body.last;
        const bool isCutShort = !stream_.tokens[last].is(TokenKind::RightBrace);
        if (position <= last + (isCutShort ? 1 : 0)) {
            position = std::min(position, last);
            return &body->second;
        }
    }
    return nullptr;
}

const Symbol* Inspector::lookUp(Name name, std::uint32_t position) {
    const CheckedBody* body = bodyAt(position);
    // The scope itself has forgotten a local that a later one of its name came after.
    if (body && body->scope->symbols.get(name))
        for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry)
            if (entry->name == name && entry->scope == body->scope && entry->symbol &&
                entry->symbol->from <= position && position <= entry->symbol->until)
                return entry->symbol;
    const ScopedValue scope(checker_->context_.scope, body ? body->function->scope : checker_->global_);
    return checker_->findUnqualified(name, position, false);
}

const Symbol* Inspector::lookUpIn(const NameScope& scope, Name name) {
    return checker_->findIn(scope, name, UINT32_MAX);
}

std::vector<const NameScope*> Inspector::scopesBehind(const NameScope& scope) {
    if (stream_.isSlang)
        return checker_->scopesBehind(scope);
    std::vector<const NameScope*> scopes = {&scope};
    for (std::size_t next = 0; next < scopes.size(); ++next)
        for (const NameScope* used : scopes[next]->used)
            if (std::ranges::count(scopes, used) == 0)
                scopes.push_back(used);
    return scopes;
}

std::vector<Inspector::Entry> Inspector::entriesOf(const NameScope& scope) {
    std::vector<Entry> listed;
    for (const NameScope* behind : scopesBehind(scope))
        std::copy_if(entries_.rbegin(), entries_.rend(), std::back_inserter(listed),
                     [&](const Entry& entry) { return entry.scope == behind; });
    return listed;
}

std::vector<Inspector::Entry> Inspector::visibleAt(std::uint32_t position) {
    const CheckedBody* body = bodyAt(position);
    std::vector<Entry> visible;
    for (const NameScope* scope = body ? body->scope : checker_->global_; scope; scope = scope->parent)
        for (const Entry& entry : entriesOf(*scope))
            if (!entry.symbol || (entry.symbol->from < position && position <= entry.symbol->until))
                visible.push_back(entry);
    return visible;
}

const NameScope* Inspector::membersOf(const Type& type) {
    const bool isWrapper =
        type.is(Family::ConstantBuffer) || (stream_.isSlang && type.is(Family::BufferPointer));
    const Type& owner = isWrapper ? *type.element : type;
    if (owner.record)
        return static_cast<const RecordScope*>(owner.record)->members;
    return stream_.isSlang && !owner.isUnknown() ? checker_->recordOf(owner).members : nullptr;
}

const NameScope* Inspector::membersOf(const Symbol& symbol) {
    if (symbol.pattern && !symbol.pattern->instances.empty())
        if (const Symbol* instance = symbol.pattern->instances.begin()->second; instance && instance->type)
            return membersOf(*instance->type);
    return symbol.type ? membersOf(*symbol.type) : symbol.scope;
}

const Type* Inspector::typeOf(const Symbol& symbol) {
    if (!symbol.function)
        return symbol.variable ? symbol.variable->type : unknownType();
    checker_->resolveSignature(*symbol.function);
    return symbol.function->result.type;
}

const Type* Inspector::elementOf(const Type& type) {
    return checker_->indexedType(type);
}

} // namespace clippy::sema
