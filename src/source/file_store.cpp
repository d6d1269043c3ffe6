#include "source/file_store.hpp"

#include "source/paths.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy {
namespace {

/// Some tools pad a text file with zeros, and compilers pass over a stray one.
bool isBinary(std::string_view text) {
    constexpr std::ptrdiff_t mostStrayZeros = 3;
    if (text.find('\0') == std::string_view::npos)
        return false;
    text = text.substr(0, text.find_last_not_of(std::string_view("\0\r\n", 3)) + 1);
    return std::count(text.begin(), text.end(), '\0') > mostStrayZeros;
}

FileStore::Loaded loadText(const std::string& path, DecodedText decoded) {
    if (isBinary(decoded.text))
        return {nullptr, "it is a binary file", true};
    return {std::make_unique<SourceFile>(path, std::move(decoded)), {}, false};
}

} // namespace

void FileStore::overlay(const std::string& path, DecodedText text) {
    overlays_[paths::canonical(path)] = std::move(text);
}

void FileStore::revise(const std::string& path, DecodedText text) {
    Loaded loaded = loadText(path, std::move(text));
    revisions_[path].push_back(std::move(loaded));
}

const FileStore::Loaded& FileStore::load(const std::string& path) {
    if (const auto revised = revisions_.find(path); revised != revisions_.end())
        return revised->second.back();
    return files_.get(path, [&]() -> Loaded {
        try {
            const auto overlay = overlays_.empty() ? overlays_.end() : overlays_.find(paths::canonical(path));
            return loadText(path, overlay != overlays_.end() ? overlay->second : decode(disk::read(path)));
        } catch (const disk::TooLarge& error) {
            return {nullptr, error.what(), true};
        } catch (const disk::Error& error) {
            return {nullptr, error.what(), false};
        }
    });
}

const SourceFile& FileStore::builtIn(const std::string& name, const std::string& text) {
    return builtIns_.get(name + '\n' + text,
                         [&] { return SourceFile(name, {.text = text}, SourceFile::Maker::Linter); });
}

const SourceFile& FileStore::standIn(std::string_view name, std::string_view text) {
    const std::string path = "<" + std::string(name) + ">";
    return builtIns_.get(
        path, [&] { return SourceFile(path, {.text = std::string(text)}, SourceFile::Maker::StandIn); });
}

const std::string& FileStore::find(std::string_view folder, std::string_view spelling) {
    std::string key(folder);
    key.append("\n").append(spelling);
    return found_.get(key, [&] {
        if (spelling.size() > limits::pathBytes)
            return std::string();
        std::string path = paths::resolve(folder, withForwardSlashes(std::string(spelling)));
        if (overlays_.contains(path))
            return path;
        path = findIgnoringCase(path);
        const disk::Kind kind = path.empty() ? disk::Kind::Missing : disk::kindOf(path);
        return kind == disk::Kind::File || kind == disk::Kind::Other ? path : std::string();
    });
}

const std::vector<disk::Entry>& FileStore::list(const std::string& folder) {
    return folders_.get(folder, [&] { return disk::list(folder); });
}

std::string FileStore::findIgnoringCase(const std::string& path) {
    std::string_view known = path;
    while (disk::kindOf(known) == disk::Kind::Missing) {
        if (paths::parent(known) == known)
            return {};
        known = paths::parent(known);
    }
    std::string found(known);
    for (const std::string_view part : split(std::string_view(path).substr(known.size()), "/")) {
        const std::vector<disk::Entry>& entries = list(found);
        auto match = std::find_if(entries.begin(), entries.end(),
                                  [&](const disk::Entry& entry) { return entry.name == part; });
        if (match == entries.end())
            match = std::find_if(entries.begin(), entries.end(), [&](const disk::Entry& entry) {
                return equalsIgnoringCase(entry.name, part);
            });
        if (match == entries.end())
            return {};
        found = paths::resolve(found, match->name);
    }
    return found;
}

} // namespace clippy
