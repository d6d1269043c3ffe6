#pragma once

#include "dialects/dialect.hpp"

namespace clippy::reshade {

const Dialect& dialect();

} // namespace clippy::reshade
