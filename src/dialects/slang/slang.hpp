#pragma once

#include "dialects/dialect.hpp"

namespace clippy::slang {

const Dialect& dialect();

/// Whether a `.slang` file is GLSL, as libretro's are.
bool isGlsl(const SourceFile& file);

/// Whether a rule rests on how DXC or FXC compile, or repeats a warning of Slang's compiler. It is off by
/// default.
bool isForHlslAlone(std::string_view rule);

} // namespace clippy::slang
