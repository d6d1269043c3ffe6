#pragma once

#include "rules/frame/context.hpp"

/// What the rules on floating-point arithmetic share.
namespace clippy::rules {

/// Looks through loops that keep a value, and through changes of precision.
Value plainFloat(const Body& body, Value value);

std::optional<double> realOf(const Body& body, Value value);

/// The other operand, if the instruction is `op` on a constant that `matches`.
std::optional<Value> withConstant(const Body& body, const Instruction& instruction, Operator op,
                                  const std::function<bool(double)>& matches);

/// Whether a guard of the instruction, or a choice that its result goes into, tests one of `subjects`.
bool isTested(const Instance& instance, Index index, Values subjects);

/// Whether the result reaches a store or an output by some way on which none of `subjects` is tested.
bool hasUntestedEffect(const Instance& instance, Index index, Values subjects);

/// Whether every use of the result goes through `saturate`, `max` or the like, which turn NaN into a bound.
bool isAlwaysClamped(const Instance& instance, Index index);

/// Whether the expression's value goes into a `precise` variable or result of its function.
bool feedsPrecise(const sema::Function& function, const Expr& expr);

/// Whether two expressions are spelled alike and have no effects, so that they have one value.
bool areAlike(const Context& context, const Expr& a, const Expr& b);

/// A number as it stands in the source, with or without a sign: no macro or named constant.
std::optional<double> literalOf(const Context& context, const Expr& expr);

/// The calls of an intrinsic whose every component `isRedundant` in their function on its own. `needs` is an
/// intrinsic that the function must also call, if any.
std::vector<const Expr*>
findRedundantCalls(Context& context, Builtin id, Builtin needs,
                   const std::function<bool(const Instance&, const Instruction&)>& isRedundant);

/// Whether what makes a call redundant holds in every build: no macro, directive or global constant has a
/// say.
bool isRedundantInEveryBuild(const Context& context, const Expr& call);

/// Whether each value that can flow into `value` through branches `matches`.
bool holdsOnEveryPath(const Body& body, Value value, const std::function<bool(const Instruction&)>& matches,
                      int depth = 6);

} // namespace clippy::rules
