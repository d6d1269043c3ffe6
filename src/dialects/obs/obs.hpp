#pragma once

#include "dialects/dialect.hpp"

namespace clippy::obs {

const Dialect& dialect();

} // namespace clippy::obs
