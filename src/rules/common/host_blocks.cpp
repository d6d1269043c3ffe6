#include "rules/common/host_blocks.hpp"

#include "host/names.hpp"
#include "rules/frame/surroundings.hpp"

namespace clippy::rules {
namespace {

class BlockKey {
public:
    void add(std::uint64_t value) { words_.push_back(value); }

    void add(sema::List<sema::Variable> members) {
        add(members.size());
        for (const sema::Variable* member : members) {
            add(member->name.identity());
            add(static_cast<std::uint64_t>(member->packOffset) * 2 +
                (member->has(Modifier::RowMajor) ? 1 : 0));
            const sema::Type& element = member->type->withoutArrays();
            add(std::uint64_t{member->type->components} << 32U | element.rows << 16U |
                static_cast<std::uint32_t>(element.scalar) << 8U | static_cast<std::uint32_t>(element.kind));
            if (element.is(sema::Type::Kind::Struct) && element.components != 0)
                add(element.record->fields);
        }
    }

    std::string bytes() const {
        return {reinterpret_cast<const char*>(words_.data()), std::span(words_).size_bytes()};
    }

private:
    std::vector<std::uint64_t> words_;
};

/// `half` and the minimum precisions take 2 bytes under a flag that the linter may not have been told of.
bool hasOpenSize(const sema::Type& written) {
    const sema::Type& type = written.withoutArrays();
    if (type.is(sema::Type::Kind::Struct))
        return type.components != 0 &&
               std::ranges::any_of(type.record->fields,
                                   [](const sema::Variable* field) { return hasOpenSize(*field->type); });
    return Flags<ScalarKind>{ScalarKind::Half, ScalarKind::MinFloat, ScalarKind::MinInt, ScalarKind::MinUint}
        .has(type.scalar);
}

/// Whether an `#if` or its kin stands between two places of a file.
bool hasConditionalBetween(const TokenStream& stream, FileRange before, FileRange after) {
    const auto file = std::ranges::find(stream.files, before.file, &LexedFile::source);
    if (file == stream.files.end() || before.file != after.file)
        return false;
    const auto offsetOf = [&](const Directive& directive) { return (*file)->tokens[directive.hash].offset; };
    for (auto directive = std::ranges::lower_bound((*file)->directives, before.end, {}, offsetOf);
         directive != (*file)->directives.end() && offsetOf(*directive) < after.begin; ++directive)
        if (directive->kind <= Directive::Kind::EndIf)
            return true;
    return false;
}

std::uint32_t closingBraceOf(const TokenStream& stream, const SharedBlock& block) {
    std::uint32_t token = block.members.back()->token;
    while (token + 1 < stream.tokens.size() && !stream.tokens[token].is(TokenKind::RightBrace))
        ++token;
    return token;
}

bool isSized(const sema::Variable* member) {
    return layOutBuffer({&member, 1}, BufferPacking::Rows, false).has_value();
}

/// Whether the problem is an unknown name in the declaration of a member that has no size for it.
bool onlyHidesSize(const TokenStream& stream, const SharedBlock& block, const Problem& problem) {
    if (problem.kind != Problem::Kind::Unresolved)
        return false;
    const auto isItsOwn = [&](const sema::Variable* member) {
        const auto [first, last] = std::minmax(problem.position, member->token);
        return !isSized(member) &&
               std::none_of(&stream.tokens[first], &stream.tokens[last],
                            [](const Token& token) { return token.is(TokenKind::Semicolon); });
    };
    const auto next = std::ranges::lower_bound(block.members, problem.position, {}, &sema::Variable::token);
    return (next != block.members.end() && isItsOwn(*next)) ||
           (next != block.members.begin() && isItsOwn(*std::prev(next)));
}

/// The first token within the block at which the front end had any other problem, or `UINT32_MAX`.
std::uint32_t firstProblemIn(Context& context, const SharedBlock& block) {
    std::uint32_t first = UINT32_MAX;
    const std::span<const Problem> problems = context.surroundings().problems;
    const std::uint32_t last = problems.empty() ? 0 : closingBraceOf(context.stream(), block);
    for (const Problem& problem : problems)
        if (problem.position > block.token && problem.position <= last &&
            !onlyHidesSize(context.stream(), block, problem))
            first = std::min(first, problem.position);
    return first;
}

/// A member with no size takes no room. One that did could only push the later ones further.
std::optional<BufferLayout> layOutAtLeast(sema::List<sema::Variable> members, BufferPacking packing,
                                          bool rowMajor) {
    std::vector<const sema::Variable*> sized;
    std::ranges::copy_if(members, std::back_inserter(sized), isSized);
    std::optional<BufferLayout> layout = layOutBuffer(sized, packing, rowMajor);
    if (!layout || sized.size() == members.size())
        return layout;
    if (std::ranges::any_of(members, [](const sema::Variable* member) { return member->packOffset >= 0; }))
        return std::nullopt;
    std::vector<BufferLayout::Slot> slots;
    std::size_t next = 0;
    for (const sema::Variable* member : members) {
        const std::uint64_t end = slots.empty() ? 0 : slots.back().offset + slots.back().size;
        slots.push_back(next < sized.size() && sized[next] == member ? layout->slots[next++]
                                                                     : BufferLayout::Slot{.offset = end});
    }
    layout->slots = std::move(slots);
    return layout;
}

void addLayouts(std::vector<BufferLayout>& layouts, const SharedBlock& block, BufferPacking packing,
                bool rowMajor) {
    for (const bool byRows : {rowMajor, !rowMajor})
        if (std::optional<BufferLayout> layout = layOutAtLeast(block.members, packing, byRows);
            layout && std::ranges::count(layouts, *layout) == 0)
            layouts.push_back(std::move(*layout));
}

KeptBlock describeBlock(Context& context, const SharedBlock& block, std::uint32_t firstProblem) {
    const TokenStream& stream = context.stream();
    const Target& target = context.target();
    KeptBlock kept{.kind = block.kind,
                   .name = block.name,
                   .buffer = block.buffer,
                   .at = stream.shown(block.token),
                   .isCbuffer = block.members[0]->storage != sema::Storage::Field};
    bool isSure = true;
    FileRange previous = kept.at;
    for (const sema::Variable* member : block.members) {
        const sema::Type& element = member->type->withoutArrays();
        const FileRange at = stream.shown(member->token);
        using Holds = host::Type::Holds;
        kept.members.push_back(
            {.name = member->name,
             .at = at,
             .holds = element.isFloating()  ? Holds::Floats
                      : element.isNumeric() ? Holds::Integers
                                            : Holds::Anything,
             .length = member->type->is(sema::Type::Kind::Array) ? member->type->length : 0,
             .isPadding = host::isPadding(member->name.text()),
             .isSized = isSized(member)});
        // The two languages may each have a head of their own.
        isSure = isSure && member->token < firstProblem &&
                 (target.native16BitTypes || !hasOpenSize(element)) &&
                 (kept.members.size() == 1 || !hasConditionalBetween(stream, previous, at));
        kept.sureMembers += isSure ? 1 : 0;
        previous = at;
    }
    kept.exactMembers = static_cast<std::size_t>(
        std::ranges::find(kept.members, false, &KeptBlock::Member::isSized) - kept.members.begin());
    kept.isEndSure = isSure && kept.exactMembers == kept.members.size() && firstProblem == UINT32_MAX &&
                     !hasConditionalBetween(stream, previous, stream.shown(closingBraceOf(stream, block)));
    const bool isForSpirv = target.spirv || block.kind == SharedBlock::Kind::PushConstants;
    addLayouts(kept.layouts, block, block.packing(isForSpirv), target.rowMajor);
    if (!target.spirv || context.surroundings().picksSpirvLayout) {
        std::vector<BufferLayout>& others = isForSpirv ? kept.layouts : kept.vulkanLayouts;
        addLayouts(others, block, block.packing(!isForSpirv), target.rowMajor);
        addLayouts(others, block, BufferPacking::Tight, target.rowMajor);
    }
    return kept;
}

} // namespace

void keepBlocks(Context& context) {
    const Target& target = context.target();
    // Slang has layouts of its own, and its hosts mostly set each member by name.
    if (target.isSlang())
        return;
    for (const SharedBlock& block : sharedBlocksOf(context.program())) {
        const FileRange at = context.stream().shown(block.token);
        if (block.members.empty() || at.file->isBuiltIn() || hasStatedOffsets(block))
            continue;
        const std::uint32_t firstProblem = firstProblemIn(context, block);
        BlockKey key;
        key.add(reinterpret_cast<std::uintptr_t>(at.file));
        key.add(block.buffer.identity());
        key.add(std::uint64_t{at.begin} << 32U |
                (firstProblem == UINT32_MAX ? 0 : firstProblem - block.token));
        for (const bool flag : {target.spirv, target.rowMajor, target.native16BitTypes,
                                context.surroundings().picksSpirvLayout})
            key.add(flag ? 1 : 0);
        key.add(static_cast<std::uint64_t>(block.kind));
        key.add(block.members);
        context.surroundings().keepShared(key.bytes(),
                                          [&] { return describeBlock(context, block, firstProblem); });
    }
}

} // namespace clippy::rules
