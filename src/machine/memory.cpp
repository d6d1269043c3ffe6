#include "machine/memory.hpp"

#include "machine/maths.hpp"

namespace clippy::ir {
namespace {

bool belongsToGroup(Space space) {
    return space >= Space::GroupShared;
}

} // namespace

Memory::Contents& Memory::contentsOf(const Address& address) {
    const auto [known, isNew] =
        (belongsToGroup(address.space) ? ofGroup_ : ofDevice_).try_emplace(address.cell);
    Contents& contents = known->second;
    if (!isNew)
        return contents;
    contents.isBlank = address.space == Space::GroupShared;
    if (contents.isBlank || address.space == Space::MeshOutput) {
        contents.value = Datum::undefined(address.kind);
    } else {
        const ScalarKind kind = address.holdsFloat ? ScalarKind::Float : address.kind;
        contents.value.number =
            Scalar::ofFloat(kind, launch_.memory ? launch_.memory(address.cell, kind) : 0);
    }
    return contents;
}

bool Memory::isStale(const Contents& contents, const Cell& cell, std::uint32_t lane) const {
    if (contents.writerGroup == 0 || contents.writerGroup == group_)
        return contents.isUnfenced && contents.writer != lane;
    return contents.isUnfenced || !cell.root || !cell.root->has(Modifier::GloballyCoherent);
}

CellVisit Memory::read(const Address& address, std::uint32_t lane) {
    const Contents& contents = contentsOf(address);
    Datum value = isStale(contents, address.cell, lane) ? contents.stale : contents.value;
    // Only raw memory can be read as another kind than it was written.
    if (value.number.kind() != address.kind && value.hasNumber()) {
        const std::optional<Scalar> bits = withSameBits(value.number, address.kind);
        value = bits ? Datum{*bits, value.state} : Datum::unknown();
    }
    return {.lane = lane, .cell = address.cell, .before = value, .after = value, .isBlank = contents.isBlank};
}

void Memory::write(const Address& address, std::uint32_t lane, Datum value, bool isAtomic) {
    Contents& contents = contentsOf(address);
    contents.isBlank = false;
    if (isAtomic) {
        (isStale(contents, address.cell, lane) ? contents.stale : contents.value) = value;
        return;
    }
    if (launch_.delaysStores) {
        if (!contents.isUnfenced)
            contents.stale = contents.value;
        if (!contents.isUnfenced || contents.writerGroup != group_)
            (belongsToGroup(address.space) ? unfencedOfGroup_ : unfencedOfDevice_).push_back(&contents);
        contents.isUnfenced = true;
        contents.writer = lane;
        contents.writerGroup = group_;
    }
    contents.value = value;
}

void Memory::fence(Fences fences) {
    const auto land = [](std::vector<Contents*>& stores) {
        for (Contents* contents : stores)
            contents->isUnfenced = false;
        stores.clear();
    };
    if (fences.groupShared)
        land(unfencedOfGroup_);
    if (fences.device)
        land(unfencedOfDevice_);
}

void Memory::startGroup() {
    ++group_;
    unfencedOfGroup_.clear();
    unfencedOfDevice_.clear();
    ofGroup_.clear();
}

} // namespace clippy::ir
