#pragma once

#include "host/cursor.hpp"
#include "host/library_types.hpp"

#include <map>

namespace clippy::host {

/// A type or a number that a template is given.
struct Argument {
    std::string_view name;
    Type type;
    std::optional<std::int64_t> value;
};

/// What the names of a declaration are looked up in.
struct Frame {
    Site site;
    std::vector<Argument> arguments = {};
};

/// Works out types and constants on demand. Whatever it can't be sure of is unknown.
class Resolver {
public:
    Resolver(const Index& index, FileStore& files);

    Symbols& symbols() { return symbols_; }
    Cursor cursorOver(Tokens tokens, Site site) { return {symbols_, site, tokens, pasted_}; }
    Record& newRecord() { return records_.emplace_back(); }

    /// The tokens have their macros expanded.
    Type typeOf(Tokens tokens, const Frame& frame);
    std::optional<std::int64_t> valueOf(Tokens tokens, const Frame& frame);
    /// `type`, with the `[N]` that `tokens` start with.
    Type withDimensions(Type type, Tokens tokens, const Frame& frame);
    /// Null if the declaration is no struct after all.
    const Record* recordOf(const Symbol& symbol, std::vector<Argument> arguments = {});
    /// Takes `template <...>` off a declaration, and gives its parameters' names to the frame's arguments.
    /// False if their counts differ.
    static bool nameArguments(Cursor& cursor, Frame& frame);

private:
    Type typeNamed(std::string_view space, std::string_view name, const std::vector<Argument>& arguments,
                   const Frame& frame);
    Type typeDeclaredBy(const Symbol& symbol, const std::vector<Argument>& arguments, const Frame& user);
    std::optional<std::int64_t> takeOperand(Tokens& tokens, const Frame& frame);
    std::optional<std::int64_t> takeExpression(Tokens& tokens, int weakest, const Frame& frame);
    std::optional<std::int64_t> constantNamed(std::string_view space, std::string_view name,
                                              const Frame& frame);
    const Libraries& librariesOf(const OpenFile& file);
    /// Bounds rings of declarations, and the work that one struct can cause.
    bool isTooDeep();

    const Index& index_;
    Symbols symbols_;
    /// Those that the whole project uses.
    Libraries libraries_;
    std::unordered_map<std::uint32_t, Libraries> librariesByFile_;
    std::deque<std::string> pasted_;
    std::deque<Record> records_;
    std::map<std::pair<const Declaration*, std::string>, const Record*> instances_;
    int depth_ = 0;
    std::size_t steps_ = 0;
};

} // namespace clippy::host
