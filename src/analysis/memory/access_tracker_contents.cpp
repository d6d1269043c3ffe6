// Which groupshared cells have been written, and the reads of those that have not.
#include "analysis/memory/access_tracker.hpp"
#include "analysis/memory/benign_races.hpp"

namespace clippy::analysis {

namespace {

/// A filter that goes back and forth between two tiles spoils their rim on purpose, and keeps only the
/// middle.
bool goesOnlyToOtherTile(const Instance& instance, Index load) {
    const Body& body = instance.body;
    return !instance.queries.uses().walkForward(load, [&](Uses::Use use) {
        const Instruction& user = body[use.user];
        if (!user.is(Op::Store))
            return user.hasResult() && !user.accessesMemory() ? Walk::Continue : Walk::Stop;
        const ir::Access& tile = body.access(user);
        return tile.space == ir::Space::GroupShared && tile.root != body.access(body[load]).root &&
                       tile.root->type == body.access(body[load]).root->type
                   ? Walk::Prune
                   : Walk::Stop;
    });
}

} // namespace

bool AccessTracker::fills(Index access) {
    const Instruction& write = body_[access];
    if (!overwrites(body_, write) || body_.access(write).space != ir::Space::GroupShared)
        return false;
    const auto [known, isNew] = fills_.try_emplace(access, true);
    // Only the shortest form, `cell += x`: a longer one may choose between the old value and a new one.
    if (isNew && write.is(Op::Store) && !body_.storedBy(write).empty()) {
        const Instruction& stored = body_[body_.withoutCasts(body_.storedBy(write)[0])];
        known->second = !stored.isBinary(Operator::Add) ||
                        std::ranges::none_of(body_.operands(stored), [&](Value operand) {
                            return readsCellItWrites(instance_, access, operand.index());
                        });
    }
    return known->second;
}

void AccessTracker::trackContents(const Event& event, const GroupWalk& walk) {
    const ir::Access& access = *event.access;
    Contents& contents = contents_[access.root];
    contents.writers.resize(std::min(access.root->type->components, mostCells));
    const bool isFill = fills(event.index);
    contents.isUnsure = contents.isUnsure || (isFill && !event.isNumeric) || contents.writers.empty() ||
                        access.type->components > mostCells;
    contents.hasStore = contents.hasStore || isFill;
    if (contents.isUnsure || (!isFill && (event.instruction->is(Op::Store) || access.isArgumentCopy ||
                                          reported_.contains(event.index))))
        return;

    const Values indices = body_.indicesOf(*event.instruction);
    const bool knowsCell = event.isNumeric && isSure(indices, event.visit.address, walk);
    if (!isFill && contents.hasStore && !knowsCell)
        return;
    const std::span<const std::uint32_t> active = event.threads;
    // Of a struct that is read, the later components may be padding that is only copied along.
    const std::uint32_t components = isFill ? access.type->components : 1;
    for (std::size_t at = 0; at < active.size(); ++at) {
        for (std::uint32_t component = 0; offsets_[at] != outside && component < components; ++component) {
            const auto cell =
                event.isNumeric ? static_cast<std::size_t>(offsets_[at] + access.offsetOf(component)) : 0;
            if (cell >= contents.writers.size() || contents.writers[cell] != 0)
                continue;
            if (isFill) {
                contents.writers[cell] = static_cast<std::uint16_t>(active[at] + 1);
            } else {
                if (judged_.emplace(event.index, 0, false).second)
                    pendingReads_.push_back(
                        {.read = {.read = {.at = event.index, .thread = active[at]},
                                  .cell = nameOfCell(event, walk, active[at]),
                                  .isPartlyWritten = contents.hasStore,
                                  .witness = witnessOf({indices.begin(), indices.end()},
                                                       event.visit.reach | event.visit.address, walk)},
                         .root = access.root,
                         .cell = knowsCell ? std::optional(cell) : std::nullopt});
                return;
            }
        }
    }
}

void AccessTracker::settleBlankReads() {
    const bool isAnyUnsure = contents_[nullptr].isUnsure;
    for (PendingRead& pending : std::exchange(pendingReads_, {})) {
        const Contents& contents = contents_[pending.root];
        const auto [at, thread] = pending.read.read;
        // A store by another thread makes it a race. The reader's own comes too late.
        const std::uint32_t writer = pending.cell ? contents.writers[*pending.cell] : 0;
        const bool isMet = pending.cell ? writer != 0 && writer != thread + 1 : contents.hasStore;
        if (isAnyUnsure || contents.isUnsure || isMet)
            continue;
        const bool mayBeIgnored = pending.read.isPartlyWritten || writer != 0;
        const bool isUsed = body_[at].is(Op::Atomic) ||
                            (mayBeIgnored ? isAlwaysUsed(instance_, at) && !goesOnlyToOtherTile(instance_, at)
                                          : instance_.queries.uses().isLive(at));
        if (isUsed && reported_.insert(at).second)
            seen_.findings.blankReads.push_back(std::move(pending.read));
    }
}

} // namespace clippy::analysis
