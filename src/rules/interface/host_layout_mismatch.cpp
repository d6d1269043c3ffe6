#include "host/names.hpp"
#include "rules/common/host_pairing.hpp"
#include "rules/frame/survey.hpp"
#include "support/text.hpp"

namespace clippy::rules::host_layout_mismatch {
namespace {

using Difference = Comparison::Difference;
using Units = std::vector<const SurveyedUnit*>;

/// Tells which members some shader may read. Inactive code and functions that nothing calls yet count too.
class Readers {
public:
    Readers(Survey& survey, const KeptBlock& block, const Units& units)
        : declarations_(block.isCbuffer ? 1 : 0) {
        std::set<const SourceFile*> files;
        for (const SurveyedUnit* unit : units) {
            isOpen_ = isOpen_ && !unit->isWhole;
            files.insert(unit->file);
            files.insert(unit->included.begin(), unit->included.end());
        }
        for (const SourceFile* file : files) {
            const std::vector<Token>& tokens = survey.lexed(*file).tokens;
            for (std::size_t at = 1; at < tokens.size(); ++at) {
                if (tokens[at].isName() && (block.isCbuffer || tokens[at - 1].is(TokenKind::Dot)))
                    ++mentions_[tokens[at].text];
            }
        }
    }

    bool mayRead(const KeptBlock::Member& member) const {
        return isOpen_ || mentions_.get(member.name) > declarations_;
    }

private:
    NameMap<std::size_t> mentions_;
    /// How many of those are the member's own declaration.
    std::size_t declarations_;
    /// A header on its own, or a template that the engine fills in, doesn't show all its readers.
    bool isOpen_ = true;
};

/// A few members round the one at `index`, as in "`a` 0-12, `b` 16-20".
template <class Describe>
std::string listRound(std::size_t index, std::size_t count, Describe describe) {
    constexpr std::size_t before = 2;
    constexpr std::size_t after = 2;
    std::vector<std::string> items;
    const std::size_t first = index - std::min(index, before);
    const std::size_t end = std::min(count, index + after + 1);
    for (std::size_t at = first; at < end; ++at)
        items.push_back(describe(at));
    return (first > 0 ? "..., " : "") + join(items, ", ") + (end < count ? ", ..." : "");
}

void noteLayouts(Report& report, const Comparison& pair, std::size_t member) {
    const KeptBlock& block = *pair.block;
    const std::size_t partner = pair.partners[member].value_or(std::min(member, pair.hostMembers.size() - 1));
    report.noteAt(block.at,
                  "the shader's bytes: " + listRound(member, block.members.size(), [&](std::size_t at) {
                      const BufferLayout::Slot& slot = block.layouts[0].slots[at];
                      const std::string_view name = block.members[at].name.text();
                      return at < block.exactMembers
                                 ? fmt::format("`{}` {}..{}", name, slot.offset, slot.offset + slot.size)
                                 : fmt::format("`{}` {} or later", name, slot.offset);
                  }));
    report.noteAt(pair.hostMembers[partner].at,
                  "the host's bytes: " + listRound(partner, pair.hostMembers.size(), [&](std::size_t at) {
                      const host::Member& other = pair.hostMembers[at];
                      return other.offset ? fmt::format("`{}` {}..{}", other.name, *other.offset,
                                                        *other.offset + other.type.size)
                                          : fmt::format("`{}`", other.name);
                  }));
}

/// "; `b` is displaced too", for the differences after the first.
std::string describeOthers(const KeptBlock& block, std::span<const Difference> others) {
    const auto count = std::ranges::count(others, Difference::Kind::Offset, &Difference::kind);
    if (count == 0)
        return {};
    const Name next =
        block.members[std::ranges::find(others, Difference::Kind::Offset, &Difference::kind)->member].name;
    return count == 1 ? fmt::format("; `{}` is displaced too", next.text())
                      : fmt::format("; `{}` and {} more are displaced too", next.text(), count - 1);
}

std::pair<std::string, std::string> describe(const Comparison& pair, const Difference& difference) {
    const KeptBlock& block = *pair.block;
    const std::vector<BufferLayout::Slot>& slots = block.layouts[0].slots;
    const BufferLayout::Slot& slot = slots[difference.member];
    const std::string_view name = block.members[difference.member].name.text();
    const std::string_view owner = pair.record->name;
    constexpr const char* alike = "give both sides the same members and padding, in the same order";
    if (difference.kind == Difference::Kind::ElementStride)
        return {fmt::format("an element of `{}` takes {} bytes, but the host's `{}` takes {}",
                            block.buffer.text(), block.layouts[0].size, owner, pair.record->type.size),
                alike};
    const host::Member& partner = pair.hostMembers[*pair.partners[difference.member]];
    if (difference.kind == Difference::Kind::ArrayStride)
        return {
            fmt::format("the elements of `{}` are read {} bytes apart, but lie {} apart in the host's `{}`",
                        name, slot.stride, partner.type.size / partner.type.length, owner),
            "use elements of one size on both sides; in a constant buffer, each starts a 16-byte row"};
    if (difference.kind == Difference::Kind::NarrowBool)
        return {fmt::format("`{}` is read as {} bytes, but is a one-byte `bool` in the host's `{}`", name,
                            slot.size, owner),
                "make it a `uint32_t` on the host, so that the bytes after it are set too"};
    const bool isExact = difference.member < block.exactMembers;
    const bool followsGap =
        isExact && difference.member > 0 && slot.offset > *partner.offset &&
        slots[difference.member - 1].offset + slots[difference.member - 1].size == *partner.offset;
    return {fmt::format("`{}` is read at byte {}{}, but the host's `{}` has it at byte {}", name, slot.offset,
                        isExact ? "" : " or later", owner, *partner.offset),
            followsGap
                ? "the shader's compiler leaves a gap before it; pad the host's struct alike, or reorder both"
                : alike};
}

void reportPair(Survey& survey, const Units& units, const Comparison& pair,
                std::span<const Difference> differences) {
    const Difference& first = differences[0];
    auto [message, help] = describe(pair, first);
    Report& report = survey.report(*units[0], pair.block->members[first.member].at,
                                   message + describeOthers(*pair.block, differences.subspan(1)));
    noteLayouts(report.help(std::move(help)), pair, first.member);
}

class Judge {
public:
    explicit Judge(Survey& survey) : survey_(survey) {}

    void run() {
        std::vector<const KeptBlock*> blocks;
        std::unordered_map<const KeptBlock*, Units> users;
        survey_.forEach<KeptBlock>([&](const SurveyedUnit& unit, const KeptBlock& block) {
            Units& units = users[&block];
            if (units.empty() && !block.layouts.empty())
                blocks.push_back(&block);
            units.push_back(&unit);
        });
        for (const SurveyedUnit& unit : blocks.empty() ? std::span<const SurveyedUnit>() : survey_.units()) {
            shaderFiles_.insert(unit.file->identity());
            for (const SourceFile* file : unit.included)
                shaderFiles_.insert(file->identity());
        }
        for (const KeptBlock* block : blocks)
            if (!reported_.contains({block->at.file->identity(), block->at.begin}))
                judge(*block, users[block]);
    }

private:
    void judge(const KeptBlock& block, const Units& units) {
        const HostChoices choices = survey_.hostChoices(*units[0]);
        auto named = choices.pairs->find(block.name.text());
        named = named != choices.pairs->end() ? named : choices.pairs->find(block.buffer.text());
        const bool isNamed = named != choices.pairs->end();
        // Unity fills these itself, member by member.
        if (!isNamed && (!choices.searches || block.name.text().starts_with("UnityPer")))
            return;
        std::vector<const SourceFile*> shaders;
        for (const SurveyedUnit* unit : units)
            if (shaders.empty() || shaders.back() != unit->file)
                shaders.push_back(unit->file);
        Pairing pairing(survey_.hostCode(*units[0]), shaderFiles_);
        const std::optional<Comparison> pair =
            isNamed ? pairing.pairWith(block, named->second) : pairing.search(block, shaders);
        if (isNamed && (!pair || pair->sharedNames() == 0))
            return reportLostPartner(block, *units[0], named->second, pair.has_value());
        std::vector<Difference> differences = pair ? pairing.differencesOf(*pair) : std::vector<Difference>();
        if (differences.empty() ||
            (!isNamed && (isPushedAtOffset(*pair, differences) || pairing.hasAlibi(*pair, shaders))))
            return;
        const Readers readers(survey_, block, units);
        std::erase_if(differences, [&](const Difference& difference) {
            return difference.kind != Difference::Kind::ElementStride &&
                   !readers.mayRead(block.members[difference.member]);
        });
        if (differences.empty())
            return;
        reported_.emplace(block.at.file->identity(), block.at.begin);
        reportPair(survey_, units, *pair, differences);
    }

    static bool isPushedAtOffset(const Comparison& pair, std::span<const Difference> differences) {
        return pair.block->kind == SharedBlock::Kind::PushConstants &&
               differences.size() >= pair.sharedNames();
    }

    void reportLostPartner(const KeptBlock& block, const SurveyedUnit& unit, std::string_view name,
                           bool exists) {
        reported_.emplace(block.at.file->identity(), block.at.begin);
        survey_
            .report(unit, block.at,
                    fmt::format("the config pairs `{}` with `{}`, {}", block.name.text(), name,
                                exists ? "whose members differ from its own in names and count"
                                       : "but no struct of the project's C, C++ or C# has that name"))
            .help("mend or remove the entry under `[host.pairs]`");
    }

    Survey& survey_;
    std::set<std::string_view> shaderFiles_;
    std::set<std::pair<std::string_view, std::uint32_t>> reported_;
};

void conclude(Survey& survey) {
    Judge(survey).run();
}

} // namespace

extern const Rule rule = {
    .id = "host-layout-mismatch",
    .category = "interface",
    .group = Group::Suspicious,
    .fix = FixKind::None,
    .summary = "a buffer whose layout differs from that of its struct in C, C++ or C#",
    .check = keepBlocks,
    .conclude = conclude,
};

} // namespace clippy::rules::host_layout_mismatch
