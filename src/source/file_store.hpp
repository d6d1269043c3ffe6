#pragma once

#include "source/disk.hpp"
#include "source/source_file.hpp"
#include "support/once_map.hpp"

#include <list>
#include <memory>
#include <string>

namespace clippy {

/// Reads each file and folder once a run. Safe to share between threads.
class FileStore {
public:
    struct Loaded {
        std::unique_ptr<SourceFile> file;
        /// Why there is no file.
        std::string error;
        bool pastLimit = false;
    };

    /// Stands `text` in for the file at `path`. Call it before anything is loaded.
    void overlay(const std::string& path, DecodedText text);

    /// From now on `path` gives this text. Its earlier forms stay alive, since caches know files by their
    /// addresses. No other thread may be at work.
    void revise(const std::string& path, DecodedText text);

    const Loaded& load(const std::string& path);

    /// A file of the linter's own making.
    const SourceFile& builtIn(const std::string& name, const std::string& text);
    /// Its name decides its text.
    const SourceFile& standIn(std::string_view name, std::string_view text);

    /// The path of the file that `spelling` names from `folder`, as Windows would find it; or empty.
    const std::string& find(std::string_view folder, std::string_view spelling);

    const std::vector<disk::Entry>& list(const std::string& folder);

private:
    std::string findIgnoringCase(const std::string& path);

    std::unordered_map<std::string, DecodedText> overlays_;
    OnceMap<std::string, Loaded> files_;
    std::unordered_map<std::string, std::list<Loaded>> revisions_;
    OnceMap<std::string, SourceFile> builtIns_;
    OnceMap<std::string, std::string> found_;
    OnceMap<std::string, std::vector<disk::Entry>> folders_;
};

} // namespace clippy
