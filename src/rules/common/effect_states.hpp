#pragma once

#include "rules/frame/context.hpp"

namespace clippy::rules {

/// Whether an effect declares the sampler's texture with a single level, so that no gradient can change a
/// sample.
bool samplesOneLevel(const Context& context, const sema::Variable& sampler);

} // namespace clippy::rules
