#pragma once

#include "machine/interpreter.hpp"

#include <unordered_map>

namespace clippy::ir {

/// Groupshared memory and resources. A cell that the host fills is asked of the launch when first read.
class Memory {
public:
    explicit Memory(const Launch& launch) : launch_(launch) {}

    /// Where a visit goes, and what the cell is taken to hold.
    struct Address {
        Cell cell;
        Space space = Space::Constant;
        ScalarKind kind = ScalarKind::Float;
        /// The shader will take the integer's bits for a float.
        bool holdsFloat = false;
    };

    CellVisit read(const Address& address, std::uint32_t lane);
    /// An atomic that did not see a delayed store is overwritten by it.
    void write(const Address& address, std::uint32_t lane, Datum value, bool isAtomic);
    /// What the cell will hold once every store has landed.
    Datum settled(const Address& address) { return contentsOf(address).value; }
    void fence(Fences fences);
    /// The next group gets its own groupshared memory and outputs.
    void startGroup();
    std::size_t size() const { return ofGroup_.size() + ofDevice_.size(); }

private:
    struct Contents {
        Datum value;
        /// What threads see that a delayed store has not reached.
        Datum stale;
        std::uint32_t writer = 0;
        /// Counts from 1; 0 if no store has been delayed.
        std::uint32_t writerGroup = 0;
        bool isUnfenced = false;
        bool isBlank = false;
    };
    using Cells = std::unordered_map<Cell, Contents, CellHash>;

    Contents& contentsOf(const Address& address);
    bool isStale(const Contents& contents, const Cell& cell, std::uint32_t lane) const;

    const Launch& launch_;
    Cells ofGroup_;
    Cells ofDevice_;
    std::vector<Contents*> unfencedOfGroup_;
    std::vector<Contents*> unfencedOfDevice_;
    std::uint32_t group_ = 0;
};

} // namespace clippy::ir
