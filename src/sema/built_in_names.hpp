#pragma once

#include "sema/intrinsics.hpp"

/// The tables of built-in names as lists, for an editor to offer.
namespace clippy::sema {

std::span<const Intrinsic> allIntrinsics();
std::span<const Intrinsic> allSlangIntrinsics();
std::span<const ObjectInfo> allObjects();
std::span<const std::pair<std::string_view, std::uint32_t>> allBuiltInConstants();

} // namespace clippy::sema
