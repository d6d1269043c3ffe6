#include "lsp/hover.hpp"

#include "analysis/uniformity/causes.hpp"
#include "lsp/describe.hpp"
#include "lsp/traced_unit.hpp"
#include "lsp/views.hpp"
#include "report/formats.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

using sema::Expr;

/// What the pointer is on: an expression, or the name in a declaration.
struct Subject {
    const sema::Function* function = nullptr;
    const Expr* expr = nullptr;
    const sema::Variable* declared = nullptr;
    TokenRange tokens;
    Span span;
    const sema::Type* type = nullptr;
};

std::optional<Subject> findSubject(const TracedUnit& traced, std::size_t offset) {
    std::optional<Subject> best;
    const auto consider = [&](Subject subject) {
        const std::optional<FileRange> place = traced.placeOf(subject.tokens);
        if (!place || !Span{place->begin, place->end}.holds(offset))
            return;
        subject.span = {place->begin, place->end};
        // All that a macro's body makes stands at its use, and there the whole is meant.
        const auto length = [](const Subject& of) { return of.tokens.last - of.tokens.first; };
        if (!best || subject.span.size() < best->span.size() ||
            (subject.span.size() == best->span.size() && length(subject) > length(*best)))
            best = subject;
    };
    const auto considerName = [&](const sema::Function* function, const sema::Variable* variable) {
        consider({function, nullptr, variable, {variable->token, variable->token}, {}, variable->type});
    };
    for (const sema::Function* function : traced.functions()) {
        for (const Expr* expr : function->expressions)
            if (&expr->asWritten() == expr)
                consider({function, expr, nullptr, expr->range, {}, expr->type});
        for (const sema::List<sema::Variable> variables : {function->parameters, function->locals})
            for (const sema::Variable* variable : variables)
                considerName(function, variable);
    }
    for (const sema::Variable* variable : traced.unit.program.globals)
        if (variable->storage != sema::Storage::Undeclared)
            considerName(nullptr, variable);
    return best;
}

/// The narrowest of the values that an expression has under one entry point.
struct Sighting {
    const analysis::Instance* instance = nullptr;
    ir::Value value;
    bool isUnknown = false;

    sema::Scope scope() const { return instance->fact(value).scope; }
};

std::vector<Sighting> sightingsOf(const Expr* expr, std::span<const analysis::Instance* const> instances) {
    std::vector<Sighting> sightings;
    for (const analysis::Instance* instance : instances) {
        for (const auto& [traced, value] : instance->body.trace) {
            if (traced != expr || !value.isDefined())
                continue;
            if (sightings.empty() || &sightings.back().instance->entry != &instance->entry)
                sightings.push_back({instance, value});
            Sighting& narrowest = sightings.back();
            narrowest.isUnknown = narrowest.isUnknown || instance->fact(value).isUnknown;
            if (instance->fact(value).scope < narrowest.scope())
                narrowest = {instance, value, narrowest.isUnknown};
        }
    }
    return sightings;
}

std::string describeOrigin(const TracedUnit& traced, const Sighting& sighting) {
    const analysis::Instance& instance = *sighting.instance;
    const ir::Instruction& origin = instance.body[analysis::originOf(instance, sighting.value)];
    if (origin.is(ir::Op::Input))
        return ", from " + analysis::describeInput(instance.body.input(origin));
    const analysis::Causes causes = analysis::explainValue(instance, sighting.value, sema::Scope::Group);
    return causes.empty() ? "" : fmt::format(", from `{}`", traced.quote(causes.back().at));
}

std::string describeSighting(const TracedUnit& traced, const Sighting& sighting) {
    using sema::Scope;
    const analysis::Instance& instance = *sighting.instance;
    if (sighting.scope() == Scope::Lane)
        return "varies per lane" + describeOrigin(traced, sighting);
    if (sighting.isUnknown)
        return instance.isDetached() ? "may vary: that depends on the caller, and no entry point reaches this"
                                     : "may vary: that depends on code that did not resolve";
    switch (sighting.scope()) {
    case Scope::Quad:
        return "is uniform across the quad, but varies within the wave" + describeOrigin(traced, sighting);
    case Scope::Wave:
        return "is uniform across the wave, but varies between waves" + describeOrigin(traced, sighting);
    case Scope::Group:
        return "is uniform across the group, but varies between groups" + describeOrigin(traced, sighting);
    case Scope::Constant: return "is a constant";
    default: return "is uniform across the draw or dispatch";
    }
}

/// The field, element or assignment that `part` is the base of. Only the whole of such a path has a value.
const Expr* enclosingAccess(const sema::Function& function, const Expr* part) {
    constexpr Flags<Expr::Kind> accesses = {Expr::Kind::Field, Expr::Kind::Swizzle, Expr::Kind::Index,
                                            Expr::Kind::Contents, Expr::Kind::Assign};
    for (const Expr* expr : function.expressions)
        if (accesses.has(expr->kind) && expr->operands[0] == part)
            return expr;
    return nullptr;
}

/// The expression that gives a declared name its value, or that first reads one that never changes.
const Expr* standIn(const TracedUnit& traced, const sema::Function& function,
                    const sema::Variable& variable) {
    if (variable.storage == sema::Storage::Local)
        return variable.initializer;
    if (traced.writes(function, variable))
        return nullptr;
    const auto use = std::ranges::find_if(function.expressions, [&](const Expr* expr) {
        return expr->is(Expr::Kind::Variable) && expr->variable == &variable;
    });
    return use == function.expressions.end() ? nullptr : *use;
}

/// A sentence about the subject, and the entry point under which it holds, if that could matter.
struct Verdict {
    std::string entry;
    std::string sentence;
    bool operator==(const Verdict&) const = default;
};

std::vector<Verdict> judge(TracedUnit& traced, const Subject& subject) {
    const sema::Variable* variable =
        subject.expr && subject.expr->is(Expr::Kind::Variable) ? subject.expr->variable : subject.declared;
    std::string name = traced.quote(subject.tokens);
    if (variable ? variable->isConstant() : subject.expr->is(Expr::Kind::Constant))
        return {{{}, fmt::format("`{}` is a constant", name)}};
    if (variable && variable->storage == sema::Storage::Uniform)
        return {{{}, fmt::format("`{}` is uniform across the draw or dispatch", name)}};
    if (!subject.function)
        return {};
    const std::vector<const analysis::Instance*> instances = traced.instancesReaching({&subject.function, 1});
    if (instances.empty())
        return {};
    const Expr* first = subject.expr ? subject.expr : standIn(traced, *subject.function, *subject.declared);
    std::vector<Verdict> verdicts;
    for (const Expr* expr = first; expr && verdicts.empty();
         expr = enclosingAccess(*subject.function, expr)) {
        if (expr != first)
            name = traced.quote(expr->range);
        for (const Sighting& sighting : sightingsOf(expr, instances))
            verdicts.push_back({std::string(sighting.instance->entry.function->name.text()),
                                fmt::format("`{}` {}", name, describeSighting(traced, sighting))});
    }
    return verdicts;
}

std::string listVerdicts(const std::vector<Verdict>& verdicts) {
    constexpr std::size_t mostListed = 8;
    if (std::ranges::all_of(verdicts,
                            [&](const Verdict& other) { return other.sentence == verdicts[0].sentence; }))
        return verdicts.empty() ? "" : "\n\n" + verdicts[0].sentence;
    std::string list = "\n";
    for (const Verdict& verdict : std::span(verdicts).first(std::min(verdicts.size(), mostListed)))
        list += fmt::format("\n- in `{}`, {}", verdict.entry, verdict.sentence);
    return verdicts.size() > mostListed ? list + fmt::format("\n- and {} more", verdicts.size() - mostListed)
                                        : list;
}

struct Description {
    Span span;
    std::string code;
    /// Each paragraph with the blank line before it.
    std::string text;
};

std::optional<Description> describeExpression(lint::RunOptions options, const std::string& file,
                                              std::size_t offset) {
    std::optional<Description> hover;
    std::vector<Verdict> verdicts;
    forEachUnit(std::move(options), file, [&](TracedUnit& traced) {
        const std::optional<Subject> subject = findSubject(traced, offset);
        if (!subject || (subject->expr && subject->expr->is(Expr::Kind::Unresolved)))
            return;
        const std::string type =
            subject->type->isUnknown() ? "/* a type that did not resolve */" : sema::typeName(*subject->type);
        if (!hover)
            hover = {subject->span, type, {}};
        for (Verdict& verdict : judge(traced, *subject))
            if (std::ranges::count(verdicts, verdict) == 0)
                verdicts.push_back(std::move(verdict));
    });
    if (hover)
        hover->text = listVerdicts(verdicts);
    return hover;
}

/// `value` is the expression that the name is part of, if there is one.
std::optional<Description> describeName(UnitIndex& index, std::size_t offset,
                                        const std::optional<Description>& value) {
    const std::span<const Occurrence> meanings = index.at(offset);
    if (meanings.empty() || offset == meanings[0].at.end)
        return std::nullopt;
    const Occurrence& meaning = meanings[0];
    Description name{spanOf(meaning.at), {}, {}};
    std::vector<std::string> paragraphs;
    if (const Declaration* declared = meaning.declaration) {
        name.code = declarationText(index, *declared);
        paragraphs = placementOf(index, *declared);
        paragraphs.insert(paragraphs.begin(), commentOf(index, *declared));
        const std::optional<std::string> expansion =
            meaning.kind == NameKind::Macro ? expansionAt(index, meaning.at) : std::nullopt;
        if (expansion && !name.code.ends_with(" " + *expansion))
            paragraphs.push_back(fmt::format("Expands to\n```hlsl\n{}\n```", *expansion));
    } else if (meaning.intrinsic) {
        const LexedFile& file = *index.files()[0];
        const std::uint32_t token = tokenFrom(file, meaning.at.begin);
        const bool isMethod = token > 0 && file.tokens[token - 1].is(TokenKind::Dot);
        const Signature signature =
            signatureOf(*meaning.intrinsic, isMethod ? index.ownerBefore(file, token - 1).type : nullptr);
        name.code = signature.text();
        if (value && !name.code.starts_with(value->code + " "))
            name.code += " // gives " + value->code;
        paragraphs.push_back(signature.comment);
    } else {
        return std::nullopt;
    }
    for (const std::string& paragraph : paragraphs)
        name.text += paragraph.empty() ? "" : "\n\n" + paragraph;
    constexpr Flags<NameKind> types = {NameKind::Namespace, NameKind::Struct, NameKind::Interface,
                                       NameKind::Enum, NameKind::Alias};
    if (value && !types.has(meaning.kind))
        name.text += value->text;
    return name;
}

std::string summarizeRule(const std::string& id, PageLinks* pages) {
    constexpr std::string_view heading = "## Why it matters\n\n";
    const rules::Rule* rule = rules::findRule(id);
    const Diagnostic* diagnostic = findDiagnostic(id);
    std::string text = fmt::format("`{}`: {}", id,
                                   rule         ? rule->summary
                                   : diagnostic ? diagnostic->meaning
                                                : "");
    const std::string page = report::explain(id).value_or("");
    if (const std::size_t at = page.find(heading); at != std::string::npos) {
        const std::string_view why = std::string_view(page).substr(at + heading.size());
        text.append("\n\n").append(why.substr(0, why.find("\n\n")));
    }
    const std::string link = pages ? pages->uriOf(id) : "";
    return link.empty() ? text : fmt::format("{}\n\n[The whole page]({})", text, link);
}

} // namespace

std::optional<Hover> hoverAt(Views& views, Document& document, std::size_t offset, PageLinks* pages) {
    Workspace& workspace = views.workspace();
    const std::vector<std::string> shaders = workspace.shadersFor(document);
    if (shaders.empty())
        return std::nullopt;
    std::optional<Description> shown =
        describeExpression(workspace.optionsFor(shaders), document.file, offset);
    // It may be in a header's function that no shader calls.
    if (!shown && std::ranges::count(shaders, document.path) == 0)
        shown = describeExpression(workspace.optionsFor({document.path}), document.file, offset);
    if (UnitIndex* index = views.at(document, offset))
        if (std::optional<Description> name = describeName(*index, offset, shown))
            shown = std::move(name);
    std::optional<Hover> hover;
    if (shown)
        hover = {shown->span, fmt::format("```hlsl\n{}\n```{}", shown->code, shown->text)};
    std::set<std::string> explained;
    for (const Finding& finding : workspace.findingsIn(document)) {
        const Span span{finding.place.beginOffset, finding.place.endOffset};
        if (!span.holds(offset) || !explained.insert(finding.rule).second)
            continue;
        if (hover)
            hover->markdown += "\n\n---\n\n" + summarizeRule(finding.rule, pages);
        else
            hover = {span, summarizeRule(finding.rule, pages)};
    }
    return hover;
}

std::optional<Hover> hoverAt(Workspace& workspace, Document& document, std::size_t offset) {
    Views views(workspace);
    return hoverAt(views, document, offset, nullptr);
}

} // namespace clippy::lsp
