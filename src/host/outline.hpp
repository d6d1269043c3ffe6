#pragma once

#include "host/names.hpp"
#include "host/tokens.hpp"

namespace clippy::host {

/// A namespace, a struct or class, or the body of a function. Scope 0 is the file.
struct Scope {
    enum class Kind : std::uint8_t { Namespace, Record, Block };

    Kind kind = Kind::Namespace;
    std::string_view name;
    std::uint32_t parent = 0;
};

/// The names that can stand at one place in code.
enum class NameKind : std::uint8_t { Type, Constant, Macro };

/// Where a name is declared. What it means is worked out only if a struct of interest needs it.
struct Declaration {
    enum class Kind : std::uint8_t {
        Record,
        /// A struct that has no name, and goes by that of its variable.
        Instance,
        Alias,
        Enum,
        Constant,
        Macro,
    };

    Kind kind = Kind::Record;
    std::string_view name;
    /// Its tokens: the whole declaration; of an enum, the underlying type; of a constant, the value.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    /// For a record, the scope that it opens; else the one that it stands in.
    std::uint32_t scope = 0;
    /// The `#pragma pack` in force, or 0.
    std::uint32_t pack = 0;
    /// How far an enumerator comes after the last one that has a value.
    std::uint32_t steps = 0;
    /// The build decides whether it is compiled.
    bool isConditional = false;
    /// Of a record: the `bareKeyOf` each member's name, and the `keyOf` each one's type and of each base.
    std::vector<Key> members = {};
    std::vector<Key> parts = {};

    NameKind nameKind() const {
        return kind == Kind::Macro      ? NameKind::Macro
               : kind == Kind::Constant ? NameKind::Constant
                                        : NameKind::Type;
    }
};

/// What a file declares, found in one pass with no macro expanded.
struct Outline {
    std::vector<Token> tokens;
    std::vector<Scope> scopes;
    std::vector<Declaration> declarations;

    /// Some of its code is HLSL or GLSL, and no C++.
    bool holdsShaderCode = false;
};

/// Makes the rest of the outline anew from its tokens.
void readOutline(Language language, Outline& outline);

/// The alignment that the operands of `#pragma pack` leave in force; `stack` ends with the current one.
void applyPack(Tokens pragma, std::vector<std::uint32_t>& stack);

} // namespace clippy::host
