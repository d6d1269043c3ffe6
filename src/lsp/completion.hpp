#pragma once

#include "lsp/views.hpp"

namespace clippy::lsp {

struct Completion {
    /// The protocol's numbers.
    enum class Kind : std::uint8_t {
        Method = 2,
        Function = 3,
        Field = 5,
        Variable = 6,
        Class = 7,
        Interface = 8,
        Module = 9,
        Property = 10,
        Enum = 13,
        Keyword = 14,
        File = 17,
        Folder = 19,
        Enumerator = 20,
        Constant = 21,
        Struct = 22,
        TypeParameter = 25,
    };

    std::string label;
    Kind kind = Kind::Keyword;
    std::string detail = {};
};

struct Completions {
    /// The likeliest first.
    std::vector<Completion> items;
    /// What is typed of the word so far.
    Span typed;
    /// Further typing may bring other items.
    bool isIncomplete = false;
    /// Nothing before the cursor narrows the choice.
    bool areNamesInScope = false;
};

Completions completeAt(Views& views, Document& document, std::size_t offset);

} // namespace clippy::lsp
