#pragma once

#include "host/tokens.hpp"
#include "source/source_file.hpp"

#include <optional>

namespace clippy::host {

struct Record;

struct Type {
    enum class Holds : std::uint8_t { Anything, Floats, Integers, Bool };

    /// 0 if it is not known. A size is never guessed.
    std::uint64_t size = 0;
    std::uint32_t alignment = 1;
    Holds holds = Holds::Anything;
    /// False for a pointer, a container or a class, which nobody copies to a buffer.
    bool isData = true;
    /// Compilers disagree on whether `#pragma pack` lowers such an alignment.
    bool hasStatedAlignment = false;
    /// The outermost length of an array; else 0.
    std::uint64_t length = 0;
    /// The struct that it is, or is an array of.
    const Record* record = nullptr;

    bool isKnown() const { return size != 0; }
    Type arrayOf(std::optional<std::int64_t> count) const;
};

inline constexpr Type notData = {.isData = false};

struct Member {
    std::string_view name;
    FileRange at;
    Type type;
    /// Nothing behind a member whose size is not known.
    std::optional<std::uint64_t> offset;
};

/// A struct of the host, as its compiler lays it out.
struct Record {
    std::string_view name;
    FileRange at;
    /// Its place in `Index::files`.
    std::uint32_t file = 0;
    Language language = Language::Cpp;
    /// The build decides whether it is compiled.
    bool isConditional = false;
    /// It has no member, and so takes no room as a base.
    bool isEmpty = false;
    /// With those of its bases, and of its structs and unions that have no name.
    std::vector<Member> members;
    Type type;
};

/// A member as it is declared. One with no name is a base, a nameless struct, or code that could not be read.
struct Field {
    std::string_view name;
    FileRange at;
    Type type;
    std::uint32_t statedAlignment = 0;
    std::optional<std::uint64_t> statedOffset = {};
};

/// What a struct's attributes say.
struct Packing {
    /// The most that a member is aligned to; 0 for no bound.
    std::uint32_t pack = 0;
    std::uint32_t alignment = 0;
    std::uint64_t leastSize = 0;
    bool isUnion = false;
    /// It has an attribute of unknown meaning, which may pack or align it.
    bool isInDoubt = false;
};

/// Sets the record's members and its type.
void layOut(Record& record, std::span<const Field> fields, const Packing& packing);

} // namespace clippy::host
