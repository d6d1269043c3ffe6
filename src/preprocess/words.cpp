#include "preprocess/words.hpp"

#include <utility>

namespace clippy {
namespace {

template <class T>
using Spelling = std::pair<std::string_view, T>;

constexpr Spelling<TokenKind> keywords[] = {
    {"break", TokenKind::Break},
    {"case", TokenKind::Case},
    {"cbuffer", TokenKind::CBuffer},
    {"class", TokenKind::Class},
    {"continue", TokenKind::Continue},
    {"default", TokenKind::Default},
    {"discard", TokenKind::Discard},
    {"do", TokenKind::Do},
    {"else", TokenKind::Else},
    {"enum", TokenKind::Enum},
    {"false", TokenKind::False},
    {"for", TokenKind::For},
    {"if", TokenKind::If},
    {"namespace", TokenKind::Namespace},
    {"operator", TokenKind::Operator},
    {"return", TokenKind::Return},
    {"sizeof", TokenKind::Sizeof},
    {"struct", TokenKind::Struct},
    {"switch", TokenKind::Switch},
    {"tbuffer", TokenKind::TBuffer},
    {"template", TokenKind::Template},
    {"this", TokenKind::This},
    {"true", TokenKind::True},
    {"typedef", TokenKind::Typedef},
    {"typename", TokenKind::Typename},
    {"using", TokenKind::Using},
    {"while", TokenKind::While},
};

constexpr Spelling<Modifier> modifiers[] = {
    {"const", Modifier::Const},
    {"constexpr", Modifier::Const},
    {"static", Modifier::Static},
    {"uniform", Modifier::Uniform},
    {"extern", Modifier::Extern},
    {"shared", Modifier::Shared},
    {"groupshared", Modifier::GroupShared},
    {"volatile", Modifier::Volatile},
    {"precise", Modifier::Precise},
    {"inline", Modifier::Inline},
    {"export", Modifier::Export},
    {"in", Modifier::In},
    {"out", Modifier::Out},
    {"inout", Modifier::InOut},
    {"row_major", Modifier::RowMajor},
    {"column_major", Modifier::ColumnMajor},
    {"unorm", Modifier::Unorm},
    {"snorm", Modifier::Snorm},
    {"unsigned", Modifier::Unsigned},
    {"signed", Modifier::Signed},
    {"globallycoherent", Modifier::GloballyCoherent},
    {"reordercoherent", Modifier::ReorderCoherent},
    {"linear", Modifier::Linear},
    {"centroid", Modifier::Centroid},
    {"center", Modifier::Center},
    {"nointerpolation", Modifier::NoInterpolation},
    {"noperspective", Modifier::NoPerspective},
    {"sample", Modifier::Sample},
    {"point", Modifier::Point},
    {"line", Modifier::Line},
    {"triangle", Modifier::Triangle},
    {"lineadj", Modifier::LineAdjacency},
    {"triangleadj", Modifier::TriangleAdjacency},
    {"vertices", Modifier::Vertices},
    {"indices", Modifier::Indices},
    {"primitives", Modifier::Primitives},
    {"payload", Modifier::Payload},
};

constexpr Spelling<ScalarKind> scalars[] = {
    {"float", ScalarKind::Float},
    {"uint", ScalarKind::Uint},
    {"int", ScalarKind::Int},
    {"bool", ScalarKind::Bool},
    {"half", ScalarKind::Half},
    {"double", ScalarKind::Double},
    {"dword", ScalarKind::Uint},
    {"min16float", ScalarKind::MinFloat},
    {"min10float", ScalarKind::MinFloat},
    {"min16int", ScalarKind::MinInt},
    {"min12int", ScalarKind::MinInt},
    {"min16uint", ScalarKind::MinUint},
    {"int16_t", ScalarKind::Int16},
    {"uint16_t", ScalarKind::Uint16},
    {"int32_t", ScalarKind::Int},
    {"uint32_t", ScalarKind::Uint},
    {"int64_t", ScalarKind::Int64},
    {"uint64_t", ScalarKind::Uint64},
    {"float16_t", ScalarKind::Float16},
    {"float32_t", ScalarKind::Float},
    {"float64_t", ScalarKind::Double},
    {"int8_t4_packed", ScalarKind::Uint},
    {"uint8_t4_packed", ScalarKind::Uint},
};

template <class T, std::size_t Size>
std::optional<T> lookUp(const Spelling<T> (&table)[Size], std::string_view word) {
    for (const auto& [spelling, value] : table)
        if (spelling.size() == word.size() && spelling[0] == word[0] && spelling == word)
            return value;
    return std::nullopt;
}

bool isDimension(char c) {
    return c >= '1' && c <= '4';
}

} // namespace

std::optional<Modifier> modifierNamed(std::string_view word) {
    return lookUp(modifiers, word);
}

std::optional<NumericTypeName> numericTypeNamed(std::string_view word) {
    NumericTypeName name;
    if (word.size() > 3 && isDimension(word.back())) {
        name.first = word.back() - '0';
        word.remove_suffix(1);
        if (word.back() == 'x' && isDimension(word[word.size() - 2])) {
            name.second = std::exchange(name.first, word[word.size() - 2] - '0');
            word.remove_suffix(2);
        }
    }
    const std::optional<ScalarKind> scalar = lookUp(scalars, word);
    if (!scalar)
        return std::nullopt;
    name.scalar = *scalar;
    return name;
}

TokenKind classifyWord(std::string_view word) {
    if (const std::optional<TokenKind> keyword = lookUp(keywords, word))
        return *keyword;
    if (numericTypeNamed(word))
        return TokenKind::NumericType;
    return modifierNamed(word) ? TokenKind::Modifier : TokenKind::Identifier;
}

} // namespace clippy
