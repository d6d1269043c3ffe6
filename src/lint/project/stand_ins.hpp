#pragma once

#include "source/file_store.hpp"

namespace clippy::lint {

/// Text that takes the place of what an engine defines. It covers what the analysis must see through:
/// textures, samplers, constant buffers and flow attributes.
enum class StandIn : std::uint8_t {
    UnityPlatform,
    UnityBuiltIn,
    UnityCg,
    UnityPipeline,
    UnrealPlatform,
    Unreal,
    Empty
};

const SourceFile& standIn(FileStore& files, StandIn which);

/// The stand-in for a header that an engine ships, or null for any other name.
const SourceFile* standInFor(FileStore& files, std::string_view spelling);

} // namespace clippy::lint
