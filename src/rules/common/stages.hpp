#pragma once

#include "rules/frame/context.hpp"

/// What the rules on the mesh, ray-tracing and node stages share.
namespace clippy::rules {

/// Reports each call that `matches` and that the intrinsic table forbids in the stage that reaches it.
void reportWrongStage(Context& context, const std::function<bool(const Expr&)>& matches,
                      const std::string& help);

/// Reports a call that part of the group can skip. True if it is one.
bool reportIfDivergent(Context& context, const Instance& instance, Index call, const std::string& help);

/// Reports each way in which the stage runs the intrinsic more than once or in part of a group. Returns how
/// often paths have called it, as `analysis::countCalls` does, unless it has reported.
std::optional<std::vector<std::uint8_t>> requireOneCall(Context& context, const Instance& instance,
                                                        Builtin id, const std::string& help);

/// Whether the type, or any element or field in it, `matches`.
bool holdsType(const sema::Type& type, bool (*matches)(const sema::Type&));

inline bool isLongVector(const sema::Type& type) {
    return type.is(sema::Type::Kind::Vector) && type.columns > 4;
}
inline bool isHitObject(const sema::Type& type) {
    return type.is(sema::Family::HitObject);
}

} // namespace clippy::rules
