#pragma once

#include "dialects/plan.hpp"
#include "lsp/macro_table.hpp"
#include "lsp/raw_tokens.hpp"
#include "sema/inspector.hpp"

namespace clippy::lsp {

/// A name as it is written, and one thing that it means.
struct Occurrence {
    FileRange at;
    /// Null for what is built in, and for a macro that nothing defines.
    const Declaration* declaration = nullptr;
    NameKind kind = NameKind::Global;
    bool isDeclaration = false;
    bool isWrite = false;
    /// A macro pastes the name together, so `at` is the use of that macro, or a piece in that use.
    bool isBuilt = false;
    const sema::Intrinsic* intrinsic = nullptr;
};

/// What to index: the names in one file, or else one name in all files.
struct Focus {
    std::string file;
    Name name;
};

/// A unit, with the meaning of each name in its focus. Only the functions that hold one are checked.
class UnitIndex {
public:
    /// The arms in `forced` are read whatever their conditions say.
    UnitIndex(SourceCache& cache, Job read, std::span<const BranchId> forced, const Focus& focus);

    const Job job;
    const sema::Unit& unit() const { return unit_; }
    const TokenStream& stream() const { return unit_.stream; }
    const Outline& outline() const { return *outline_; }
    sema::Inspector& inspector() { return *inspector_; }
    MacroTable& macros() { return *macros_; }

    /// The files that have names in focus.
    std::span<const LexedFile* const> files() const { return files_; }
    /// In the order of their offsets.
    std::span<const Occurrence> occurrences() const { return occurrences_; }
    /// The meanings of the name that holds `offset` or ends there, if the focus is a file.
    std::span<const Occurrence> at(std::size_t offset) const;
    /// Whether the unit reads the file there, as code or as a directive.
    bool reads(const LexedFile& file, std::size_t offset) const;

    /// The first token of the unit after that place in a file in focus.
    std::uint32_t positionOf(const LexedFile& file, std::size_t offset) const;
    /// Null if it declares nothing that the outline has.
    const Declaration* declarationOf(const sema::Inspector::Entry& entry) const;

    /// What stands before a `.` or `::` of the file: a value's type, or a type's or namespace's members.
    struct Owner {
        const sema::Type* type = nullptr;
        const sema::NameScope* members = nullptr;
    };
    Owner ownerBefore(const LexedFile& file, std::uint32_t dot);

private:
    struct FileView {
        /// The unit's tokens, by the offset in the file of each or of the macro use that made it.
        std::vector<std::pair<std::uint32_t, std::uint32_t>> anchors;
        /// The unit's tokens in focus, by the offset at which they are written.
        std::unordered_map<std::uint32_t, std::uint32_t> written;
        std::vector<Span> inactive;
    };

    bool isInFocus(const Token& token) const { return name_ ? token.text == name_ : token.isName(); }
    bool isInFocus(std::uint32_t token) const;
    void findFiles(const Focus& focus);
    /// Gives the tokens whose surroundings must be checked, in order.
    std::vector<std::uint32_t> mapTokens();
    void addToken(std::uint32_t token, Occurrence meaning);
    void addPieces(std::uint32_t token, Occurrence meaning);
    void addCheckedNames();
    void addExpansions();

    // unchecked_names.cpp
    class UncheckedNames;
    void addUncheckedNames(const LexedFile& file);
    const sema::Symbol* guessSymbol(const LexedFile& file, std::uint32_t token, std::uint32_t position,
                                    int depth);
    Owner guessOwner(const LexedFile& file, std::uint32_t last, std::uint32_t position, int depth);

    Name name_;
    sema::Unit unit_;
    std::vector<const LexedFile*> files_;
    std::unordered_map<const SourceFile*, FileView> views_;
    std::unique_ptr<sema::Inspector> inspector_;
    std::unique_ptr<Outline> outline_;
    std::unique_ptr<MacroTable> macros_;
    std::vector<Occurrence> occurrences_;
    /// Arguments that a macro pastes into a name. Each counts only if it means nothing by itself.
    std::vector<Occurrence> pieces_;
    /// Fields that a struct has only in other permutations.
    std::map<std::pair<const SourceFile*, std::uint32_t>, Declaration> absentFields_;
};

/// The tokens of a job's unit. After a limit there are none but the last.
TokenStream preprocessJob(SourceCache& cache, const Job& job, std::span<const BranchId> forced,
                          Problems& problems);

} // namespace clippy::lsp
