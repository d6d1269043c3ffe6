#include "rules/common/constant_buffers.hpp"
#include "rules/frame/context.hpp"
#include "support/text.hpp"

namespace clippy::rules::unused_cbuffer_field {
namespace {

bool isPadding(std::string_view name) {
    const std::string lower = lowerCase(name);
    return std::ranges::any_of(std::array{"pad", "unused", "reserved", "dummy", "align"},
                               [&](const char* word) { return lower.find(word) != std::string::npos; });
}

bool isCopiedWhole(Context& context, const sema::Variable& buffer) {
    std::size_t uses = 0;
    context.forEachExpression(Expr::Kind::Variable, [&](const sema::Function&, const Expr& expr) {
        uses += expr.variable == &buffer ? 1 : 0;
    });
    context.forEachExpression(Expr::Kind::Field, [&](const sema::Function&, const Expr& expr) {
        uses -= expr.operands[0]->is(Expr::Kind::Contents) && expr.rootVariable() == &buffer ? 1 : 0;
    });
    return uses != 0;
}

void check(Context& context) {
    const TokenStream& stream = context.stream();
    if (context.entryPoints().empty())
        return;
    // Functions of headers that nothing reaches are not checked, but may be what reads a member.
    NameMap<bool> namedInHeaders;
    for (std::uint32_t token = 0; token < stream.tokens.size(); ++token)
        if (stream.tokens[token].isName() &&
            stream.map.origin(stream.tokens[token].origin).file != stream.mainFile)
            namedInHeaders[stream.tokens[token].text] = true;
    for (const BufferBlock& block : constantBuffersOf(context.program())) {
        if (!stream.isInMainFile(block.token) || (block.variable && isCopiedWhole(context, *block.variable)))
            continue;
        for (const sema::Variable* member : block.members) {
            if (member->isReferenced || !member->name || !stream.isInMainFile(member->token) ||
                isPadding(member->name.text()) || namedInHeaders.get(member->name) ||
                stream.inactiveCodeMentions(member->name))
                continue;
            context.report(*member, fmt::format("nothing reads `{}`", member->name.text()))
                .help("removing it moves the members after it, so change the host's struct too");
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "unused-cbuffer-field",
    .category = "bindings",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a constant-buffer member that nothing reads",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::unused_cbuffer_field
