#pragma once

#include "preprocess/token_stream.hpp"

namespace clippy {

/// A name that a condition depends on, as it stood there.
struct TestedMacro {
    Name name;
    /// Nothing if it is not defined.
    std::optional<std::string> value;
    /// A define on the command line would decide it.
    bool isSettable = false;
};

/// What each macro of a unit stood for at any point.
class MacroHistory {
public:
    MacroHistory(const TokenStream& stream, SourceCache& cache);

    /// The names in the conditions up to the branch's own, and in their macros' bodies.
    std::vector<TestedMacro> testedBy(const Branch& branch) const;

private:
    const MacroDefinition* definitionAt(Name name, std::uint32_t events) const;
    bool guardsHeader(Name name) const;

    const TokenStream& stream_;
    SourceCache& cache_;
    /// Events count from 1 here, so that 0 is none.
    NameMap<std::uint32_t> latest_;
    std::vector<std::uint32_t> previous_;
};

} // namespace clippy
