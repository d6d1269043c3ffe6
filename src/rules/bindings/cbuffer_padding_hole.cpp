#include "rules/common/constant_buffers.hpp"
#include "rules/frame/context.hpp"

namespace clippy::rules::cbuffer_padding_hole {
namespace {

void check(Context& context) {
    for (const BufferBlock& block : constantBuffersOf(context.program())) {
        const auto placed = sema::placeInRows(block.members, context.target().rowMajor);
        if (!placed || std::ranges::any_of(block.members, [](const sema::Variable* member) {
                return member->packOffset >= 0;
            }))
            continue;
        std::uint64_t end = 0;
        for (const auto& [member, offset, size] : *placed) {
            const sema::Type& type = *member->type;
            const std::uint64_t tight = sema::packedExtent(type).value_or(sema::Extent()).size;
            if (offset > end)
                context
                    .report(*member, fmt::format("`{}` starts at byte {}, after a gap of {} bytes",
                                                 member->name.text(), offset, offset - end))
                    .help("reorder the members, or pad both sides explicitly");
            else if (type.is(sema::Type::Kind::Array) && type.length > 1 && size > tight)
                context
                    .report(*member, fmt::format("each element of `{}` starts a new 16-byte row, so it spans "
                                                 "{} bytes from byte {}, not {}",
                                                 member->name.text(), size, offset, tight))
                    .help("use elements that fill whole rows, such as `float4`");
            end = offset + size;
        }
    }
}

} // namespace

extern const Rule rule = {
    .id = "cbuffer-padding-hole",
    .category = "bindings",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a gap in a constant buffer that a packed host struct would not have",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::cbuffer_padding_hole
