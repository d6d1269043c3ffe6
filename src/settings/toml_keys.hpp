#pragma once

#include <cstdint>
#include <string_view>

namespace clippy {

/// The line of the first dotted key with more parts than the limit, or 0. toml++ bounds the nesting of
/// brackets, but recurses once for each part of a key.
std::uint32_t lineOfOverlongKey(std::string_view toml);

} // namespace clippy
