#include "rules/common/constant_buffers.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::oversized_cbuffer {
namespace {

constexpr Option options[] = {{"max-bytes", 65536}};

void checkSize(Context& context, Anchor at, std::string_view name, sema::List<sema::Variable> members) {
    // Most blocks are far too small to be worth laying out.
    const auto limit = static_cast<std::uint64_t>(context.option("max-bytes"));
    std::uint64_t bound = 0;
    for (const sema::Variable* member : members)
        bound += 32 * std::uint64_t{member->type->components} + (member->packOffset >= 0 ? limit : 0);
    if (bound <= limit)
        return;
    std::uint64_t size = 0;
    for (const sema::MemberPlacement& placed :
         sema::placeInRows(members, context.target().rowMajor).value_or(std::vector<sema::MemberPlacement>()))
        size = std::max(size, placed.offset + placed.size);
    if (size > limit)
        context.report(at, fmt::format("{} takes {} bytes, and the limit is {}", name, size, limit))
            .atMost(static_cast<std::int64_t>(size) > options[0].fallback ? Level::Error : Level::Warning)
            .help("move the large arrays to a `StructuredBuffer`");
}

void check(Context& context) {
    const auto isUsed = [](const sema::Variable* variable) { return variable->isReferenced; };
    for (const BufferBlock& block : constantBuffersOf(context.program())) {
        // A header may declare a block that this shader has no use for, and the compiler then drops it.
        if (context.stream().isInMainFile(block.token) ||
            (block.variable ? isUsed(block.variable) : std::ranges::any_of(block.members, isUsed)))
            checkSize(context, TokenRange{block.token, block.token}, fmt::format("`{}`", block.name.text()),
                      block.members);
    }
    std::vector<const sema::Variable*> loose;
    for (const sema::Variable* variable : context.program().globals)
        if (variable->storage == sema::Storage::Uniform && !variable->buffer &&
            !variable->type->withoutArrays().object)
            loose.push_back(variable);
    if (std::ranges::any_of(loose, isUsed))
        checkSize(context,
                  **std::ranges::max_element(
                      loose, {}, [](const sema::Variable* variable) { return variable->type->components; }),
                  "the constant buffer of the plain globals", loose);
}

} // namespace

extern const Rule rule = {
    .id = "oversized-cbuffer",
    .category = "bindings",
    .group = Group::Correctness,
    .fix = FixKind::None,
    .summary = "a constant buffer of more than 64 KiB",
    .check = check,
    .options = options,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::oversized_cbuffer
