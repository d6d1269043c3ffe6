#pragma once

#include "host/outline.hpp"

#include <optional>
#include <string>

namespace clippy::host {

/// The language of a host's file, by its extension.
std::optional<Language> languageOf(std::string_view path);

/// Whether it is compiled on its own, as no header is.
bool isSourceFile(std::string_view path);

/// Which file holds what. It keeps no text, so an editor may keep it while files change: what it points to is
/// read again when it is needed.
class Index {
public:
    struct File {
        std::string path;
        Language language = Language::Cpp;
        std::vector<std::string> includes;
        /// False for C# that declares nothing of what a search looks for.
        bool mayNameShaders = false;
        bool holdsShaderCode = false;
    };

    struct Record {
        std::uint32_t file = 0;
        Key name = 0;
    };

    /// A file that can't be read is left empty. One of `shaders` is read only if a file of the host includes
    /// it.
    Index(std::vector<std::string> paths, std::vector<std::string> shaders, unsigned threads);

    const std::vector<File>& files() const { return files_; }
    /// Sorted.
    const std::vector<std::string>& shaders() const { return shaders_; }
    const Record& record(std::uint32_t id) const { return records_[id]; }

    /// Each list is sorted. It may hold more than was asked for, since keys are digests.
    std::vector<std::uint32_t> filesDeclaring(std::string_view name, NameKind kind) const;
    std::vector<std::uint32_t> filesWithStem(std::string_view stem) const;
    std::vector<std::uint32_t> recordsWithMember(Key member) const;
    std::vector<std::uint32_t> recordsHolding(std::string_view type) const;
    std::vector<std::uint32_t> filesIncluding(std::string_view fileName) const;

private:
    /// Sorted pairs, which are quicker to build than a hash table.
    using Table = std::vector<std::pair<Key, std::uint32_t>>;

    static void sortByKey(Table& table);
    void add(std::vector<std::string> paths, unsigned threads);
    static std::vector<std::uint32_t> find(const Table& table, Key key);

    std::vector<File> files_;
    std::vector<std::string> shaders_;
    std::vector<Record> records_;
    Table declared_;
    Table stems_;
    Table members_;
    Table parts_;
    Table included_;
};

} // namespace clippy::host
