// The intrinsics of Slang's own that rules have to see. The rest are in the stand-in for its core module.
#include "sema/built_in_names.hpp"
#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {
namespace {

struct Likeness {
    std::string_view name;
    Family receiver = Family::SlangGlobal;
    std::string_view signature;
    /// The HLSL intrinsic that it behaves as.
    std::string_view model;
};

constexpr Likeness likenesses[] = {
    {"load", Family::SlangAtomic, "S cell T", "InterlockedOr"},
    {"store", Family::SlangAtomic, "void cell T", "InterlockedExchange"},
    {"exchange", Family::SlangAtomic, "S cell T", "InterlockedExchange"},
    {"compareExchange", Family::SlangAtomic, "S cell T T", "InterlockedCompareExchange"},
    {"add", Family::SlangAtomic, "S cell T", "InterlockedAdd"},
    {"min", Family::SlangAtomic, "S cell T", "InterlockedMin"},
    {"max", Family::SlangAtomic, "S cell T", "InterlockedMax"},
    {"and", Family::SlangAtomic, "S cell T", "InterlockedAnd"},
    {"or", Family::SlangAtomic, "S cell T", "InterlockedOr"},
    {"xor", Family::SlangAtomic, "S cell T", "InterlockedXor"},
    {"__atomic_exchange", Family::SlangGlobal, "C cell C ? _", "InterlockedExchange"},
    {"__atomic_add", Family::SlangGlobal, "C cell C ? _", "InterlockedAdd"},
    {"__atomic_min", Family::SlangGlobal, "C cell C ? _", "InterlockedMin"},
    {"__atomic_max", Family::SlangGlobal, "C cell C ? _", "InterlockedMax"},
    {"__atomic_and", Family::SlangGlobal, "C cell C ? _", "InterlockedAnd"},
    {"__atomic_or", Family::SlangGlobal, "C cell C ? _", "InterlockedOr"},
    {"__atomic_xor", Family::SlangGlobal, "C cell C ? _", "InterlockedXor"},
    {"InterlockedAddF32", Family::RawBuffer, "void @uint float ? &float", "InterlockedAdd"},
    {"InterlockedAddI64", Family::RawBuffer, "void @uint int64_t ? &int64_t", "InterlockedAdd"},
    {"fract", Family::SlangGlobal, "F F", "frac"},
};

const std::vector<Intrinsic>& slangRows() {
    static const std::vector<Intrinsic> rows = [] {
        std::vector<Intrinsic> made;
        for (const Likeness& likeness : likenesses) {
            Intrinsic& row = made.emplace_back(*findIntrinsics(likeness.model).front());
            row.name = likeness.name;
            row.receivers = {likeness.receiver};
            row.signature = likeness.signature;
        }
        return made;
    }();
    return rows;
}

} // namespace

std::span<const Intrinsic> allSlangIntrinsics() {
    return slangRows();
}

const Intrinsic* findSlangIntrinsic(Families receivers, std::string_view name) {
    if (receivers.has(Family::Global))
        receivers.add(Family::SlangGlobal);
    const auto row = std::ranges::find_if(slangRows(), [&](const Intrinsic& other) {
        return other.name == name && other.receivers.hasAny(receivers);
    });
    return row == slangRows().end() ? nullptr : &*row;
}

/// Each method becomes one that takes a value, as HLSL's atomics do. The memory order is left out.
const Expr* Checker::callAtomic(const Expr* cell, syntax::NamePart name, TokenRange range, Arguments values) {
    const Type* type = scalarType(cell->type->scalar);
    const std::string_view method = name.name.text();
    if (method == "load" || method == "increment" || method == "decrement")
        values = {makeConstant(Scalar::ofInteger(ScalarKind::LiteralInt, method == "load" ? 0 : 1), range)};
    values.resize(std::min<std::size_t>(values.size(), method == "compareExchange" ? 2 : 1));
    for (const Expr*& value : values)
        value = convert(value, type);
    if ((method == "sub" || method == "decrement") && !values.empty()) {
        Expr* negated = make(Expr::Kind::Unary, type, values[0]->range, {values[0]});
        negated->op = Operator::Negate;
        values[0] = negated;
    }
    if (method == "sub" || method == "increment" || method == "decrement")
        name.name = names_.intern("add");
    values.insert(values.begin(), cell);
    const Expr* call = callIntrinsic({Family::SlangAtomic}, name, range, nullptr, values);
    // Unlike the others, a load may well give every thread the same value.
    if (call && method == "load")
        return make(Expr::Kind::Unresolved, type, range, {call});
    return call ? call : unresolvedCall(range, nullptr, values);
}

} // namespace clippy::sema
