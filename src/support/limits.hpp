#pragma once

#include <cstddef>
#include <cstdint>

/// Bounds on input, far above what real shaders need. docs/limits.md lists them.
namespace clippy::limits {

inline constexpr std::size_t fileBytes = std::size_t{32} << 20U;
inline constexpr std::size_t pathBytes = 4096;
inline constexpr std::size_t includeDepth = 200;
inline constexpr std::size_t tokens = 8'000'000;
inline constexpr std::size_t expansions = 2'000'000;
inline constexpr int macroNesting = 200;
inline constexpr std::uint32_t expansionDepth = 1000;
inline constexpr int nesting = 256;
inline constexpr int operatorChain = 1000;
/// Counts through templates. With it, a 1 MB stack is enough.
inline constexpr int totalNesting = 1500;
inline constexpr std::size_t flowNesting = 4000;
inline constexpr std::size_t defaultArgumentNodes = 256;
inline constexpr int templateDepth = 64;
inline constexpr std::size_t templateInstances = 20'000;
inline constexpr std::size_t typeComponents = 65'536;
inline constexpr std::size_t syntaxNodes = 2'500'000;
inline constexpr std::size_t expressions = 2'000'000;
inline constexpr std::size_t checkSteps = 20'000'000;
inline constexpr std::size_t problemsPerFile = 200;
inline constexpr std::size_t instructions = 2'000'000;
inline constexpr std::size_t instructionsPerUnit = 4'000'000;
inline constexpr std::size_t analysisSteps = 25'000'000;
inline constexpr std::size_t findingsPerUnit = 50'000;
inline constexpr std::size_t unityPrograms = 1000;
inline constexpr int keyParts = 8;

} // namespace clippy::limits
