#include "sema/compile/certainty.hpp"

#include "sema/symbols.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::sema::compile {
namespace {

constexpr int deepestAlias = 16;

bool isOneWord(const MacroDefinition& macro) {
    return !macro.functionLike && macro.body.size() == 1 &&
           (macro.body[0].is(TokenKind::Number) || macro.body[0].is(TokenKind::NumericType));
}

bool haveSameShape(const Token& a, const Token& b) {
    const std::optional<NumericTypeName> first = numericTypeNamed(a.text.text());
    const std::optional<NumericTypeName> second = numericTypeNamed(b.text.text());
    if (!first || !second)
        return a.kind() == b.kind();
    return first->first == second->first && first->second == second->second &&
           isFloat(first->scalar) == isFloat(second->scalar);
}

bool agree(const MacroDefinition& a, const MacroDefinition& b, Certainty::Match match) {
    if (match == Certainty::Match::Shape && isOneWord(a) && isOneWord(b))
        return haveSameShape(a.body[0], b.body[0]);
    return a.functionLike == b.functionLike && a.parameterAt == b.parameterAt &&
           std::ranges::equal(a.body, b.body, {}, &Token::text, &Token::text);
}

bool changesShape(const Expr* operand) {
    return operand->asWritten().type->components != operand->type->components;
}

bool isTruncated(const Expr* operand) {
    return operand->asWritten().type->components > operand->type->components;
}

/// Compilers differ in what they cut from the operands of such a product.
bool isMismatchedProduct(const Expr& call) {
    const Type& left = *call.operands.front()->type;
    const Type& right = *call.operands.back()->type;
    return !left.is(Type::Kind::Scalar) && !right.is(Type::Kind::Scalar) &&
           left.columns != (right.is(Type::Kind::Matrix) ? right.rows : right.columns);
}

} // namespace

std::span<const Declared> Certainty::declared() {
    if (declared_.empty())
        collect(unit_.program.declarations, true);
    return spend(declared_.size()) ? std::span<const Declared>(declared_) : std::span<const Declared>();
}

void Certainty::collect(List<syntax::Decl> declarations, bool isGlobal) {
    using Written = syntax::Decl::Kind;
    for (const syntax::Decl* decl : declarations) {
        const auto add = [&](Declared::Kind kind, Name name, std::uint32_t token) {
            declared_.push_back({kind, name, token, isGlobal, decl});
        };
        if (decl->kind == Written::Variables || decl->kind == Written::Typedef) {
            const auto& variables = decl->as<syntax::VariablesDecl>();
            for (const syntax::Declarator& declarator : variables.declarators)
                add(decl->kind == Written::Typedef ? Declared::Kind::Type : Declared::Kind::Value,
                    declarator.name, declarator.token);
            if (variables.type.definition)
                collect({&variables.type.definition, 1}, isGlobal);
        } else if (decl->kind == Written::Function) {
            const syntax::NamePart& name = decl->as<syntax::FunctionDecl>().name.parts.back();
            add(Declared::Kind::Function, name.name, name.token);
        } else if (decl->kind == Written::Enum) {
            add(Declared::Kind::Type, decl->as<syntax::EnumDecl>().name, decl->range.first);
            for (const syntax::Declarator& enumerator : decl->as<syntax::EnumDecl>().enumerators)
                add(Declared::Kind::Value, enumerator.name, enumerator.token);
        } else if (decl->kind != Written::Using && decl->kind != Written::Technique) {
            const auto& scope = decl->as<syntax::ScopeDecl>();
            if (decl->kind == Written::Record && !scope.name.parts.empty())
                add(Declared::Kind::Type, scope.name.parts.back().name, scope.name.parts.back().token);
            collect(scope.members, isGlobal && decl->kind == Written::ConstantBuffer);
        }
    }
}

std::size_t Certainty::overloadsOf(Name name) {
    std::size_t count = 0;
    for (const Declared& other : declared())
        if (other.name == name && other.kind == Declared::Kind::Function)
            count += other.declaration->isTemplate ? 2 : 1;
    return count;
}

std::span<const Token> Certainty::written(TokenRange range) {
    if (range.last >= stream_.tokens.size())
        return {};
    const FileRange first = stream_.map.outermost(stream_.tokens[range.first].location());
    const FileRange last = stream_.map.outermost(stream_.tokens[range.last].location());
    if (first.file != last.file || last.end <= first.begin)
        return {};
    const std::vector<Token>& tokens = cache_.lexed(*first.file).tokens;
    const std::span<const Token> found(std::ranges::lower_bound(tokens, first.begin, {}, &Token::offset),
                                       std::ranges::lower_bound(tokens, last.end, {}, &Token::offset));
    return spend(found.size()) ? found : std::span<const Token>();
}

bool Certainty::isSteady(TokenRange range, Match match) {
    if (stream_.map.outermost(stream_.tokens[range.first].location()).file->isStandIn())
        return false;
    const std::span<const Token> tokens = written(range);
    return !tokens.empty() && std::ranges::count(tokens, TokenKind::Hash, &Token::kind) == 0 &&
           isSteady(tokens, match, 0);
}

bool Certainty::isSteady(std::span<const Token> tokens, Match match, int depth) {
    return depth < deepestAlias && std::ranges::all_of(tokens, [&](const Token& token) {
               const bool matters =
                   token.is(TokenKind::Identifier) || (match == Match::Exact && token.isName());
               const Unread::Macro* macro = matters ? unread().macro(token.text) : nullptr;
               return !macro || isSteadyMacro(token.text, *macro, match, depth);
           });
}

bool Certainty::isSteadyMacro(Name name, const Unread::Macro& macro, Match match, int depth) {
    const auto [known, isNew] = steadyMacros_.try_emplace({name.identity(), match}, false);
    if (!isNew)
        return known->second;
    const MacroDefinition& first = *macro.definitions.front();
    const auto holds = [&](const MacroDefinition* other) {
        const bool isTrusted =
            other->file->isStandIn() ? match == Match::Shape && isOneWord(*other) : !other->file->isBuiltIn();
        return isTrusted && agree(first, *other, match);
    };
    known->second = macro.isActive && !unread().isTested(name) &&
                    std::ranges::all_of(macro.definitions, holds) && isSteady(first.body, match, depth + 1);
    return known->second;
}

bool Certainty::isOptional(std::uint32_t token, std::uint32_t use) {
    const FileRange at = stream_.map.outermost(stream_.tokens[token].location());
    const FileRange user = stream_.map.outermost(stream_.tokens[use].location());
    return !spend(stream_.taken.size()) || std::ranges::any_of(stream_.taken, [&](const Branch& branch) {
        return branch.file->source == at.file && branch.range().contains(at) &&
               !branch.range().contains(user) && dependsOnDefines(branch);
    });
}

bool Certainty::hasOptionalIncludes() {
    return std::ranges::any_of(stream_.taken, [&](const Branch& branch) {
        const std::span<const Directive> all = branch.file->directives;
        const std::span<const Directive> inside =
            all.first(std::min<std::size_t>(branch.start().next, all.size())).subspan(branch.directive);
        return !spend(inside.size()) ||
               (std::ranges::count(inside, Directive::Kind::Include, &Directive::kind) != 0 &&
                dependsOnDefines(branch));
    });
}

bool Certainty::namesSureType(TokenRange range, int depth) {
    if (depth > deepestAlias || range.last < range.first || !spend(range.last - range.first))
        return false;
    for (std::uint32_t at = range.first; at <= range.last; ++at) {
        const Token& token = stream_.tokens[at];
        if (!token.is(TokenKind::Identifier))
            continue;
        // After a comma it is a size, which may come from anywhere.
        if (token.text == "auto" || token.text == "__decltype" || unread().declares(token.text) ||
            (at > range.first && stream_.tokens[at - 1].is(TokenKind::Comma)))
            return false;
        for (const Declared& alias : declared()) {
            if (alias.name != token.text || alias.kind != Declared::Kind::Type)
                continue;
            if (alias.declaration->isTemplate || stream_.shown(alias.token).file->isStandIn())
                return false;
            if (alias.declaration->kind != syntax::Decl::Kind::Typedef)
                continue;
            const syntax::TypeSpec& type = alias.declaration->as<syntax::VariablesDecl>().type;
            if (!type.definition &&
                !(isSteady(alias.declaration->range) && namesSureType(type.range, depth + 1)))
                return false;
        }
    }
    return true;
}

bool Certainty::hasSureType(const Variable& variable, std::uint32_t use) {
    if (variable.type->withoutArrays().isUnknown() || variable.storage == Storage::Undeclared)
        return false;
    // An enumerator or a template's argument has no written type, and nor has Slang's `let`.
    if (variable.typeRange.first == 0)
        return false;
    TokenRange head = variable.typeRange;
    while (head.first > 0 && stream_.tokens[head.first - 1].is(TokenKind::Modifier))
        --head.first;
    if (stream_.isSlang && variable.initializer && !stream_.tokens[head.last].is(TokenKind::NumericType))
        return false;
    if (!isSteady(head) || !isSteady({variable.token, variable.token}) || !namesSureType(variable.typeRange))
        return false;
    // A file that has resources but no entry point may be one that a tool rewrites, and gives them other
    // types.
    if (variable.storage == Storage::Uniform && variable.type->withoutArrays().object &&
        unit_.program.entryPoints.empty())
        return false;
    if (variable.storage > Storage::Field && unread().declaresInHeader(variable.name))
        return false;
    return !unread().declares(variable.name) || !isOptional(variable.token, use);
}

bool Certainty::hasSureSignature(const Function& function, std::uint32_t use) {
    const syntax::FunctionDecl& decl = *static_cast<const LazyFunction&>(function).declaration;
    const TokenRange head = {decl.result.range.first, decl.hasBody() ? decl.body.first : decl.range.last};
    const bool isReplaced =
        unread().declares(function.name) &&
        (unread().declaresInHeader(function.name) || !isSteady(head) || isOptional(head.first, use));
    return !function.isTemplateInstance && head.first != 0 && !isReplaced && isSteady(head);
}

bool Certainty::hasSureSize(const Type& type) {
    if (type.isNumeric())
        return true;
    if (!type.is(Type::Kind::Struct) || type.components == 0 || !spend(type.record->fields.size()))
        return false;
    const auto& record = static_cast<const RecordScope&>(*type.record);
    const syntax::ScopeDecl* decl = record.declaration;
    return decl && !record.source && decl->bases.empty() && !unread().declares(record.name) &&
           isSteady(decl->range, Match::Exact) &&
           std::ranges::all_of(
               decl->members,
               [](const syntax::Decl* member) { return member->kind == syntax::Decl::Kind::Variables; }) &&
           std::ranges::all_of(record.fields, [&](const Variable* field) {
               return namesSureType(field->typeRange) && hasSureSize(*field->type);
           });
}

bool Certainty::haveSureTypes(List<Expr> expressions, bool andKind) {
    return std::ranges::all_of(expressions, [&](const Expr* expr) { return hasSureType(*expr, andKind); });
}

bool Certainty::hasSureType(const Expr& expr, bool andKind) {
    if (expr.type->withoutArrays().isUnknown() || !spend(1))
        return false;
    switch (expr.kind) {
    case Expr::Kind::Unresolved:
    case Expr::Kind::String: return false;
    case Expr::Kind::Constant:
    case Expr::Kind::This: return true;
    case Expr::Kind::Variable: return hasSureType(*expr.variable, expr.token);
    case Expr::Kind::Field: return hasSureType(*expr.variable, expr.token) && hasSureType(*expr.operands[0]);
    case Expr::Kind::Swizzle: return !andKind || hasSureType(*expr.operands[0], true);
    case Expr::Kind::Index: return hasSureType(*expr.operands[0], andKind);
    case Expr::Kind::Convert:
        if (!expr.isExplicit)
            return hasSureType(*expr.operands[0], andKind);
        [[fallthrough]];
    case Expr::Kind::Construct:
        return !expr.operands.empty() && !stream_.tokens[expr.range.first].is(TokenKind::LeftBrace) &&
               expr.operands[0]->range.first > expr.range.first &&
               namesSureType({expr.range.first, expr.operands[0]->range.first - 1});
    case Expr::Kind::Conditional:
        // In ReShade a vector of conditions does not widen the result.
        return expr.operands[0]->asWritten().type->components == 1 && haveSureTypes(expr.operands, andKind);
    case Expr::Kind::Call:
    case Expr::Kind::Intrinsic: return hasSureResult(expr, andKind);
    default: return haveSureTypes(expr.operands, andKind);
    }
}

bool Certainty::hasSureResult(const Expr& call, bool andKind) {
    // Slang's own library overloads far more than its table here shows.
    if (stream_.isSlang)
        return false;
    const Name name = stream_.tokens[call.token].text;
    if (call.is(Expr::Kind::Call)) {
        const Function& callee = *call.function;
        if (!hasSureSignature(callee, call.token) || !namesSureType(callee.result.typeRange) ||
            (call.hasReceiver && !hasSureType(*call.operands[0])))
            return false;
        // Another overload, here or in a header that was not read, could only win if this one fits loosely.
        const bool fitsShapes = std::ranges::none_of(call.operands, changesShape);
        const bool isAlone = overloadsOf(callee.name) == 1 && !unread().declares(callee.name);
        return isAlone ? fitsShapes || stream_.standsInFrom == UINT32_MAX
                       : fitsShapes && haveSureTypes(call.operands, false);
    }
    if (!call.hasReceiver && (overloadsOf(name) != 0 || unread().declares(name)) &&
        std::ranges::any_of(call.operands, changesShape))
        return false;
    const std::string_view result = call.intrinsic->signature.substr(0, call.intrinsic->signature.find(' '));
    // In ReShade a sampler may state what it gives.
    if (call.intrinsic->name.starts_with("tex"))
        return call.operands[0]->type->object && call.operands[0]->type->element->is(Type::Kind::Void) &&
               !unit_.target.declaresTextures;
    if (call.hasReceiver)
        return result != "X" && hasSureType(*call.operands[0]);
    if ((isLower(result[0]) && !result.ends_with('*')) || (result == "S" && !andKind))
        return true;
    return !(call.is(Builtin::Mul) && isMismatchedProduct(call)) &&
           std::ranges::none_of(call.operands, isTruncated) && haveSureTypes(call.operands, andKind);
}

} // namespace clippy::sema::compile
