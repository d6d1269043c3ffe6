#pragma once

#include "analysis/memory/premises.hpp"
#include "analysis/values/interval.hpp"

#include <set>
#include <unordered_map>
#include <vector>

namespace clippy::analysis {

/// A scalar in each thread of a group: a known part, plus one unknown number that they all share.
///
/// The unknown part is a hash that is linear in the unknowns, so equal sums of them have equal hashes. A
/// float is either known or unknown, and is kept as the bits of a `double`.
struct ThreadValues {
    /// One entry if the threads agree; none if the value is each thread's own data.
    std::vector<std::int64_t> known;
    std::uint64_t unknown = 0;
    Premises premises;

    bool isData() const { return known.empty(); }
    bool isNumber() const { return !isData() && unknown == 0; }
    bool isShared() const { return known.size() == 1; }
    std::int64_t operator[](std::uint32_t thread) const { return known[isShared() ? 0 : thread]; }

    void setData() { set(0, 0, 0); }
    void setShared(std::int64_t value, std::uint64_t hash = 0) { set(1, value, hash); }
    void set(std::size_t count, std::int64_t value, std::uint64_t hash) {
        known.assign(count, value);
        unknown = hash;
        premises = {};
    }
};

inline sema::Scalar scalarOf(ScalarKind kind, std::int64_t bits) {
    return sema::isFloat(kind) ? sema::Scalar::ofFloat(kind, std::bit_cast<double>(bits))
                               : sema::Scalar::ofInteger(kind, bits);
}

inline std::int64_t bitsOf(sema::Scalar scalar) {
    return sema::isFloat(scalar.kind()) ? std::bit_cast<std::int64_t>(scalar.real()) : scalar.integer();
}

inline std::uint64_t mixHash(std::uint64_t a, std::uint64_t b) {
    a = (a ^ (a >> 29U)) * 0x9E3779B97F4A7C15ULL + b + 1;
    a = (a ^ (a >> 32U)) * 0xD6E8FEB86659FD93ULL;
    return a ^ (a >> 32U);
}

/// Sets `result` to `a op b`. False if that needs more than a linear sum of the unknowns.
bool applyToThreads(sema::Operator op, ScalarKind kind, const ThreadValues& a, const ThreadValues& b,
                    ThreadValues& result);

/// What one run has assumed of the unknown numbers, so that its guesses agree with each other.
class Assumptions {
public:
    void bound(std::uint64_t unknown, Interval range);

    /// Whether `unknown + offset` compares with zero that way. Where that is still open, it becomes `wanted`.
    bool decide(sema::Operator comparison, std::uint64_t unknown, std::int64_t offset, bool wanted);

private:
    struct Bounds {
        Interval range;
        std::set<double> excluded;
    };
    std::unordered_map<std::uint64_t, Bounds> bounds_;
};

} // namespace clippy::analysis
