#pragma once

#include "preprocess/macro_reads.hpp"
#include "preprocess/token_stream.hpp"
#include "support/budget.hpp"
#include "support/limits.hpp"

#include <array>
#include <bitset>
#include <deque>

namespace clippy {

/// Tokens that lie together in one file. They take on `origin` as they are read.
struct TokenRun {
    std::span<const Token> tokens;
    std::uint32_t origin = 0;
};

/// Holds a unit's macros and expands them.
class Expander {
public:
    /// What expansion needs from the reader of files.
    class Host {
    public:
        /// The next active tokens, with the directives before them carried out. Empty at the unit's end.
        /// `isIdle` is false in the middle of a macro's use.
        virtual TokenRun nextRun(bool isIdle) = 0;
        virtual bool hasInclude(std::string_view spelling) = 0;
        /// The values of `__LINE__` and `__FILE__`, which `#line` changes.
        virtual std::pair<std::int64_t, std::string> presumedPlace(FileRange at) = 0;
        /// The files being read, the main one first.
        virtual std::span<const SourceFile* const> openFiles() const = 0;
        virtual void error(Location at, std::string message) = 0;

    protected:
        ~Host() = default;
    };

    Expander(Host& host, SourceMap& map, NameTable& names, bool expandsBeforePasting);

    /// An open macro has its value in conditions alone, and stays a name in code.
    void define(const MacroDefinition& definition, bool isOpen);
    void undefine(Name name);
    bool isDefined(Name name) const;
    MacroState stateOf(Name name) const {
        const Macro* macro = find(name);
        return macro ? MacroState{macro->definition, true, macro->isOpen} : MacroState();
    }
    /// From now on, each name that is looked up or defined is noted there. Null stops that.
    void listReadsIn(MacroReads* reads) { reads_ = reads; }
    bool expandsBeforePasting() const { return expandsBeforePasting_; }

    void expandUnit(std::vector<Token>& out);

    std::vector<Token> expandOperands(TokenRun run);
    /// `defined` and `__has_include` become numbers. The tokens have no origins, and last until the next
    /// call.
    std::span<const Token> expandCondition(TokenRun run);

    std::uint32_t addOrigin(const Origin& origin, Location cause);

    /// Counts tokens against the limit.
    void spend(std::size_t tokens, Location cause);
    std::size_t tokensSpent() const { return tokens_.spent(); }

private:
    enum class BuiltIn : std::uint8_t {
        None,
        Line,
        File,
        BaseFile,
        IncludeLevel,
        Counter,
        Defined,
        HasInclude,
        HasFeature,
        Pragma
    };
    struct Macro {
        const MacroDefinition* definition = nullptr;
        BuiltIn builtIn = BuiltIn::None;
        bool expanding = false;
        bool isOpen = false;
    };
    struct Frame {
        const Token* next = nullptr;
        const Token* end = nullptr;
        /// Given to each token, unless they carry their own.
        std::optional<std::uint32_t> origin;
        Macro* macro = nullptr;
        std::vector<Token> storage;
    };
    /// The frames from `base` up, and after them the files if `readsFiles`.
    struct Input {
        std::size_t base = 0;
        bool readsFiles = false;
    };
    struct Arguments {
        std::vector<Token> tokens;
        std::vector<std::size_t> ends;
        Token close;
        std::span<const Token> operator[](std::size_t index) const;
    };

    static constexpr unsigned filterBits = 16;

    Macro* find(Name name) const { return mayBeMacro_[name.hash(filterBits)] ? macros_.get(name) : nullptr; }
    void add(Name name, Macro macro);
    void noteReads(std::span<const Token> tokens);
    void expand(Input input, std::vector<Token>& out);
    void expandApart(std::span<const Token> tokens, std::optional<std::uint32_t> origin,
                     std::vector<Token>& out);
    bool refill(Input input, bool isIdle = false);
    bool nextIs(Input input, TokenKind kind) { return refill(input) && frames_.back().next->is(kind); }
    Token take();
    void expandMacro(Macro& macro, Token name, Input input, std::vector<Token>& out);
    void expandBuiltIn(BuiltIn builtIn, const Token& name, Input input, std::vector<Token>& out);
    bool readArguments(const Token& name, std::size_t mostArguments, Input input, Arguments& arguments);
    void splitExpandedArguments(Arguments& arguments);
    std::vector<Token> substitute(const MacroDefinition& definition, const Arguments& arguments,
                                  std::uint32_t origin);
    void appendArgument(std::span<const Token> tokens, const Token& parameter, std::vector<Token>& out);
    void paste(std::vector<Token>& tokens, std::size_t right, const Token& paster);
    Token made(TokenKind kind, std::string_view text, Token at);
    std::vector<Token> spareBuffer();

    Host& host_;
    SourceMap& map_;
    NameTable& names_;
    NameMap<Macro*> macros_;
    /// Set for each name that was ever a macro, and a few others. Most tokens need no more than this test.
    std::bitset<std::size_t{1} << filterBits> mayBeMacro_;
    std::deque<Macro> macroStorage_;
    std::vector<Frame> frames_;
    std::vector<std::vector<Token>> spareBuffers_;
    std::vector<Token> condition_;
    MacroReads* reads_ = nullptr;
    std::array<Name, 2> truthValues_ = {names_.intern("0"), names_.intern("1")};
    Budget tokens_{limits::tokens};
    int nesting_ = 0;
    int counter_ = 0;
    bool inCondition_ = false;
    bool expandsBeforePasting_;
};

/// The name in `"name"` or `<name>`, or nothing if the tokens are neither.
std::optional<std::string> includedName(std::span<const Token> tokens);

} // namespace clippy
