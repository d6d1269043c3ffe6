#pragma once

#include "dialects/dialect.hpp"

namespace clippy::unity {

const Dialect& dialect();

} // namespace clippy::unity
