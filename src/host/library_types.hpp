#pragma once

#include "host/record.hpp"

namespace clippy::host {

/// The libraries that a project uses, where they give common names their sizes.
struct Libraries {
    bool simpleMath = false;
    bool unity = false;
    /// Its `float3` fills a register.
    bool hlslPlusPlus = false;
    /// A macro aligns glm's types.
    bool alignedGlm = false;
};

/// A type of the language, or one whose name only its library uses. `space` is the namespace, if one is
/// written.
std::optional<Type> findFixedType(Language language, std::string_view space, std::string_view name,
                                  const Libraries& libraries);

/// What a name such as `float3` or `Vector3` means where the project does not define it.
std::optional<Type> findCustomaryType(Language language, std::string_view name, const Libraries& libraries);

} // namespace clippy::host
