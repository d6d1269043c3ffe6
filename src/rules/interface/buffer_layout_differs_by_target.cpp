#include "rules/common/buffer_layouts.hpp"
#include "rules/frame/surroundings.hpp"

namespace clippy::rules::buffer_layout_differs_by_target {
namespace {

/// Where the two layouts first part, and how.
std::optional<std::pair<Anchor, std::string>>
findDifference(const SharedBlock& block, const BufferLayout& direct3d, const BufferLayout& spirv) {
    for (std::size_t at = 0; at < block.members.size(); ++at) {
        const sema::Variable& member = *block.members[at];
        const BufferLayout::Slot& own = direct3d.slots[at];
        const BufferLayout::Slot& other = spirv.slots[at];
        if (own.size == 0)
            continue;
        if (own.offset != other.offset)
            return {{member, fmt::format("`{}` is at byte {} for Direct3D, but at byte {} for SPIR-V",
                                         member.name.text(), own.offset, other.offset)}};
        if (own.stride != other.stride && member.type->length > 1)
            return {{member,
                     fmt::format("the elements of `{}` are {} bytes apart for Direct3D, but {} for SPIR-V",
                                 member.name.text(), own.stride, other.stride)}};
        if (block.packing(false) == BufferPacking::Tight && member.type->is(sema::Type::Kind::Matrix) &&
            own.size != other.size)
            return {{member, fmt::format("`{}` takes {} bytes for Direct3D, but {} for SPIR-V",
                                         member.name.text(), own.size, other.size)}};
    }
    if (block.kind != SharedBlock::Kind::Element || direct3d.size == spirv.size)
        return std::nullopt;
    return {{TokenRange{block.token, block.token},
             fmt::format("an element of `{}` takes {} bytes for Direct3D, but {} for SPIR-V",
                         block.buffer.text(), direct3d.size, spirv.size)}};
}

void check(Context& context) {
    // Unity makes its own SPIR-V.
    if (context.surroundings().picksSpirvLayout || context.surroundings().unity)
        return;
    for (const SharedBlock& block : sharedBlocksOf(context.program())) {
        if (hasStatedOffsets(block))
            continue;
        const auto direct3d = layOutBuffer(block.members, block.packing(false), context.target().rowMajor);
        const auto spirv = layOutBuffer(block.members, block.packing(true), context.target().rowMajor);
        if (auto difference = direct3d && spirv ? findDifference(block, *direct3d, *spirv) : std::nullopt)
            context.report(difference->first, std::move(difference->second))
                .help("pad it so that no vector crosses a 16-byte row and each struct fills whole rows, or "
                      "compile "
                      "with `-fvk-use-dx-layout`");
    }
}

} // namespace

extern const Rule rule = {
    .id = "buffer-layout-differs-by-target",
    .category = "interface",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a buffer that DXC lays out differently for SPIR-V and for Direct3D",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::buffer_layout_differs_by_target
