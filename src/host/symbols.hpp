#pragma once

#include "host/index.hpp"
#include "source/file_store.hpp"

#include <map>
#include <unordered_set>

namespace clippy::host {

/// A file of the index, as it is now.
struct OpenFile {
    std::uint32_t id = 0;
    Language language = Language::Cpp;
    /// Null if it can't be read.
    const SourceFile* source = nullptr;
    Outline outline;
    std::multimap<std::string_view, const Declaration*> byName;

    /// Where a token's text is; or nothing for one that a macro brought from elsewhere.
    std::optional<FileRange> rangeOf(std::string_view text) const;
};

/// Where a name is used.
struct Site {
    const OpenFile* file = nullptr;
    std::uint32_t scope = 0;
};

struct Symbol {
    const OpenFile* file = nullptr;
    const Declaration* declaration = nullptr;

    Tokens tokens() const {
        return Tokens(file->outline.tokens)
            .subspan(declaration->begin, declaration->end - declaration->begin);
    }
    Site site() const { return {file, declaration->scope}; }
};

/// Finds declarations without the build's include paths. So a name may have several, which must then agree.
class Symbols {
public:
    struct Found {
        std::vector<Symbol> symbols;
        /// They are in the file or in a header that it reaches, and not just somewhere in the project.
        bool isReached = false;
    };

    Symbols(const Index& index, FileStore& files) : index_(index), files_(files) {}

    const OpenFile& open(std::uint32_t id);
    /// `space` is the qualifier before the name, or empty.
    Found find(NameKind kind, std::string_view space, std::string_view name, Site from);
    /// For each of its includes, the nearest files of that name.
    const std::vector<std::uint32_t>& includedBy(std::uint32_t id);
    /// The file, and the headers that it includes, through others too.
    const std::unordered_set<std::uint32_t>& reachedFrom(std::uint32_t id);

private:
    bool mayBeHeaderOf(std::string_view header, std::string_view user) const;
    /// Whether a file that includes `user` reaches the header too.
    bool comesWith(std::uint32_t header, std::uint32_t user);
    std::vector<Symbol> findIn(std::span<const std::uint32_t> ids, NameKind kind, std::string_view space,
                               std::string_view name, Site from);

    const Index& index_;
    FileStore& files_;
    std::unordered_map<std::uint32_t, OpenFile> open_;
    std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> included_;
    std::unordered_map<std::uint32_t, std::unordered_set<std::uint32_t>> reached_;
};

/// How many leading folders two paths share.
std::size_t nearness(std::string_view a, std::string_view b);
/// The most that it shares with any of the others.
std::size_t nearnessToAny(std::string_view path, const std::vector<std::string>& sorted);

} // namespace clippy::host
