#include "host/record.hpp"

#include <algorithm>

namespace clippy::host {
namespace {

// Keeps sums and products far from overflow.
constexpr std::uint64_t largestType = std::uint64_t{1} << 30U;

std::uint64_t roundUp(std::uint64_t offset, std::uint64_t alignment) {
    return (offset + alignment - 1) / alignment * alignment;
}

void addMembers(Record& record, const Field& field, std::optional<std::uint64_t> offset) {
    constexpr std::size_t mostMembers = 4096;
    if (!field.name.empty())
        record.members.push_back({field.name, field.at, field.type, offset});
    if (!field.name.empty() || !field.type.record || record.members.size() > mostMembers)
        return;
    for (Member member : field.type.record->members) {
        member.offset = offset && member.offset ? std::optional(*offset + *member.offset) : std::nullopt;
        record.members.push_back(member);
    }
}

} // namespace

Type Type::arrayOf(std::optional<std::int64_t> count) const {
    Type array = *this;
    array.length = count > 0 && count < std::int64_t{largestType} ? static_cast<std::uint64_t>(*count) : 0;
    array.size = size * array.length < largestType ? size * array.length : 0;
    return array;
}

void layOut(Record& record, std::span<const Field> fields, const Packing& packing) {
    Type& whole = record.type;
    whole.record = &record;
    record.isEmpty = fields.empty() && !packing.isInDoubt;
    whole.alignment = std::max(packing.alignment, 1U);
    whole.hasStatedAlignment = packing.alignment != 0;
    std::uint64_t end = 0;
    bool isKnown = true;
    for (const Field& field : fields) {
        const std::uint32_t natural = std::max(field.type.alignment, field.statedAlignment);
        const std::uint32_t alignment = packing.pack != 0 ? std::min(natural, packing.pack) : natural;
        const bool isStated = field.statedAlignment != 0 || field.type.hasStatedAlignment;
        const std::uint64_t offset =
            field.statedOffset.value_or(packing.isUnion ? 0 : roundUp(end, alignment));
        isKnown = isKnown && field.type.isKnown() && end < largestType &&
                  (!packing.isInDoubt || offset <= end) && (!isStated || offset % natural == 0);
        addMembers(record, field, isKnown || field.statedOffset ? std::optional(offset) : std::nullopt);
        end = std::max(end, offset + field.type.size);
        whole.holds = &field == fields.data() || whole.holds == field.type.holds ? field.type.holds
                                                                                 : Type::Holds::Anything;
        whole.alignment = std::max(whole.alignment, alignment);
        whole.hasStatedAlignment = whole.hasStatedAlignment || isStated;
        whole.isData = whole.isData && field.type.isData;
    }
    if (isKnown && !packing.isInDoubt && end < largestType)
        whole.size = std::max(roundUp(end, whole.alignment), packing.leastSize);
}

} // namespace clippy::host
