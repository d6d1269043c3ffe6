#pragma once

#include "dialects/dialect.hpp"

namespace clippy::dxc {

const Dialect& dialect();

} // namespace clippy::dxc
