#pragma once

#include "rules/frame/context.hpp"

/// What the rules on descriptor indices share.
namespace clippy::rules {

/// Whether `NonUniformResourceIndex` stands directly on any index of the handle.
bool isMarked(const Body& body, const Instruction& handle);

/// A marker that the index is computed from, or 0.
Index findLostMarker(const Instance& instance, Value index);

/// Offers to wrap the subscript of one step in `NonUniformResourceIndex`.
void offerMarker(Context& context, Report& report, const ir::Step& step, bool isSafe);

} // namespace clippy::rules
