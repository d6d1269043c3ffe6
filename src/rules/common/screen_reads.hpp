#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// Whether an implicit sample shows signs of reading a render target, whose one level leaves a gradient
/// nothing to pick.
bool readsScreenImage(Context& context, const Instance& instance, Index sample, Values coordinate);

} // namespace clippy::rules
