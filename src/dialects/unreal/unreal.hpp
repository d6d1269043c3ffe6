#pragma once

#include "dialects/dialect.hpp"

namespace clippy::unreal {

const Dialect& dialect();

} // namespace clippy::unreal
