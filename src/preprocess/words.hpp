#pragma once

#include "preprocess/token.hpp"
#include "support/flags.hpp"

#include <optional>

namespace clippy {

enum class Modifier : std::uint8_t {
    Const,
    Static,
    Uniform,
    Extern,
    Shared,
    GroupShared,
    Volatile,
    Precise,
    Inline,
    Export,
    In,
    Out,
    RowMajor,
    ColumnMajor,
    Unorm,
    Snorm,
    Unsigned,
    Signed,
    GloballyCoherent,
    ReorderCoherent,
    Linear,
    Centroid,
    Center,
    NoInterpolation,
    NoPerspective,
    Sample,
    Point,
    Line,
    Triangle,
    LineAdjacency,
    TriangleAdjacency,
    Vertices,
    Indices,
    Primitives,
    Payload,
    InOut,
};

using Modifiers = Flags<Modifier>;

std::optional<Modifier> modifierNamed(std::string_view word);

enum class ScalarKind : std::uint8_t {
    Bool,
    LiteralInt,
    Int16,
    Uint16,
    MinInt,
    MinUint,
    Int,
    Uint,
    Int64,
    Uint64,
    LiteralFloat,
    Float16,
    MinFloat,
    /// `half` without native 16-bit types: a 32-bit float that still overloads apart from `float`.
    Half,
    Float,
    Double,
};

/// The parts of a word such as `float`, `uint3` or `half4x4`. A missing dimension is 0.
struct NumericTypeName {
    ScalarKind scalar = ScalarKind::Float;
    int first = 0;
    int second = 0;
};

std::optional<NumericTypeName> numericTypeNamed(std::string_view word);

TokenKind classifyWord(std::string_view word);

} // namespace clippy
