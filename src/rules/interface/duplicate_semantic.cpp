#include "rules/frame/context.hpp"
#include "sema/signature.hpp"
#include "support/text.hpp"

#include <map>

namespace clippy::rules::duplicate_semantic {
namespace {

using sema::SignatureElement;

/// Elements can clash only within one of these. A patch, a stream and a mesh's array each have their own.
struct Signature {
    const sema::Variable* own = nullptr;
    bool isOutput = false;

    auto operator<=>(const Signature&) const = default;
};

/// Whether the parameter's outer array counts vertices or primitives, and takes no semantics.
bool isPerVertex(Stage stage, const sema::Variable& root) {
    return root.type->is(sema::Type::Kind::Array) &&
           (stage == Stage::Geometry || stage == Stage::Mesh || root.has(Modifier::NoInterpolation));
}

/// How many indices an element takes, at least.
std::uint32_t indicesOf(Stage stage, const SignatureElement& element) {
    constexpr std::uint32_t mostRegisters = 64;
    const sema::Type* type = element.variable->type;
    if (element.variable == element.root && isPerVertex(stage, *element.root))
        type = type->element;
    const sema::Type& inner = type->withoutArrays();
    if (!inner.isNumeric() || element.hasSemantic("SV_ClipDistance") ||
        element.hasSemantic("SV_CullDistance"))
        return 1;
    const std::uint32_t lines = inner.is(sema::Type::Kind::Matrix) ? std::min(inner.rows, inner.columns) : 1;
    return std::clamp(type->components / inner.components * lines, 1U, mostRegisters);
}

Anchor anchorOf(const SignatureElement& element) {
    const std::uint32_t token = element.semanticHolder->semanticToken;
    return TokenRange{token, token};
}

std::string nameOf(const SignatureElement& element) {
    return element.variable->name ? fmt::format("`{}`", element.variable->name.text()) : "the result";
}

void checkEntry(Context& context, const sema::EntryPoint& entry) {
    const std::vector<SignatureElement> elements = sema::signatureOf(*entry.function);
    const bool isForDxc = context.target().compiler == Compiler::Dxc || context.target().profile.model >= 600;
    std::map<std::tuple<Signature, std::string, std::uint32_t>, const SignatureElement*> taken;
    std::map<std::pair<const sema::Variable*, const sema::Variable*>, std::uint32_t> usedByHolder;
    for (const SignatureElement& element : elements) {
        if (!element.semanticHolder || element.root->has(Modifier::Uniform) ||
            element.root->has(Modifier::Payload))
            continue;
        const std::string_view written = element.semanticHolder->semantic.text();
        const std::string_view stem = written.substr(0, written.find_last_not_of("0123456789") + 1);
        const bool hasOwn =
            element.root->type->is(sema::Type::Kind::Object) || isPerVertex(entry.stage, *element.root);
        const Signature signature{hasOwn ? element.root : nullptr, element.isOutput};
        // A struct's semantic goes to its fields, one index after another.
        std::uint32_t& used = usedByHolder[{element.root, element.semanticHolder}];
        used = element.semanticHolder == element.variable ? 0 : used;
        const std::uint32_t first =
            static_cast<std::uint32_t>(parseWholeNumber(written.substr(stem.size())).value_or(0)) + used;
        const std::uint32_t count = indicesOf(entry.stage, element);
        used += count;
        for (std::uint32_t index = first; index < first + count; ++index) {
            const auto [known, isNew] = taken.try_emplace({signature, lowerCase(stem), index}, &element);
            const SignatureElement& other = *known->second;
            // FXC lets inputs of one type share a semantic.
            if (isNew || (!signature.isOutput && !isForDxc && other.variable->type == element.variable->type))
                continue;
            context
                .report(anchorOf(element),
                        fmt::format("{} and {} both have the semantic `{}{}`", nameOf(other), nameOf(element),
                                    stem, index == 0 && stem == written ? "" : std::to_string(index)))
                .note(anchorOf(other), fmt::format("{} takes it here", nameOf(other)))
                .help("give one of them an index that is free");
            break;
        }
    }
}

void check(Context& context) {
    constexpr Stages withSignatures = {Stage::Vertex, Stage::Pixel,  Stage::Geometry,
                                       Stage::Hull,   Stage::Domain, Stage::Mesh};
    for (const sema::EntryPoint& entry : context.entryPoints())
        if (withSignatures.has(entry.stage))
            checkEntry(context, entry);
}

} // namespace

extern const Rule rule = {
    .id = "duplicate-semantic",
    .category = "interface",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "two inputs or outputs of a stage that have one semantic",
    .check = check,
};

} // namespace clippy::rules::duplicate_semantic
