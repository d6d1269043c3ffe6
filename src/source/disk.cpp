#include "source/disk.hpp"

#include "source/bulk_read.hpp"
#include "source/native_path.hpp"
#include "source/paths.hpp"
#include "support/limits.hpp"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <memory>
#include <random>

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace clippy::disk {
namespace {

namespace fs = std::filesystem;

struct Close {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, Close>;

[[noreturn]] void throwLastError() {
    throw Error(std::generic_category().message(errno));
}

File open(const fs::path& path, bool create) {
#ifdef _WIN32
    File file(_wfopen(path.c_str(), create ? L"wb" : L"rb"));
#else
    File file(std::fopen(path.c_str(), create ? "wbx" : "rb"));
#endif
    if (!file)
        throwLastError();
    return file;
}

void writeDurably(const fs::path& path, std::string_view bytes, [[maybe_unused]] const fs::path& original) {
    const File file = open(path, true);
    if (std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        std::fflush(file.get()) != 0)
        throwLastError();
#ifdef _WIN32
    if (_commit(_fileno(file.get())) != 0)
        throwLastError();
#else
    // Only a privileged user can keep another's ownership, so a refusal is no error.
    struct stat old {};
    if (stat(original.c_str(), &old) == 0 && fchown(fileno(file.get()), old.st_uid, old.st_gid) != 0)
        errno = 0;
    if (fsync(fileno(file.get())) != 0)
        throwLastError();
#endif
}

/// Holds off Ctrl+C and its kin while it lives, so that they leave no draft behind.
class DeferredSignals {
#ifndef _WIN32
public:
    DeferredSignals() {
        sigset_t stops;
        sigemptyset(&stops);
        for (const int number : {SIGINT, SIGTERM, SIGHUP})
            sigaddset(&stops, number);
        pthread_sigmask(SIG_BLOCK, &stops, &before_);
    }
    ~DeferredSignals() {
        pthread_sigmask(SIG_SETMASK, &before_, nullptr);
    }
    DeferredSignals(const DeferredSignals&) = delete;
    DeferredSignals& operator=(const DeferredSignals&) = delete;

private:
    sigset_t before_{};
#endif
};

bool isReadOnly(const fs::path& path, fs::perms permissions) {
#ifndef _WIN32
    if (access(path.c_str(), W_OK) != 0)
        return true;
#endif
    return !path.empty() && (permissions & fs::perms::owner_write) == fs::perms::none;
}

Kind toKind(fs::file_status status) {
    if (fs::is_regular_file(status))
        return Kind::File;
    if (fs::is_directory(status))
        return Kind::Folder;
    return fs::exists(status) ? Kind::Other : Kind::Missing;
}

} // namespace

Kind kindOf(std::string_view path) {
    std::error_code error;
    return toKind(fs::status(paths::toNative(path), error));
}

std::vector<Entry> list(std::string_view folder) {
    std::vector<Entry> entries;
    std::error_code error;
    for (fs::directory_iterator it(paths::toNative(folder), error), end; !error && it != end;
         it.increment(error)) {
        std::error_code ignored;
        const Kind kind = it->is_regular_file(ignored) ? Kind::File
                          : it->is_directory(ignored)  ? Kind::Folder
                                                       : toKind(it->status(ignored));
        entries.push_back({paths::fromNative(it->path().filename()), kind});
        // The libraries for Windows don't all tell a junction from a folder.
#ifndef _WIN32
        entries.back().mayBeLink = it->is_symlink(ignored);
#endif
    }
    std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.name < b.name; });
    return entries;
}

std::string read(std::string_view path) {
    const Kind kind = kindOf(path);
    if (kind != Kind::File)
        throw Error(kind == Kind::Missing ? "no such file" : "not a regular file");
    const fs::path native = paths::toNative(path);
    std::error_code error;
    const std::uintmax_t size = fs::file_size(native, error);
    if (error)
        throw Error(error.message());
    if (size > limits::fileBytes)
        throw TooLarge("it is larger than " + std::to_string(limits::fileBytes >> 20U) + " MiB");
    const File file = open(native, false);
    std::string bytes(static_cast<std::size_t>(size), '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    if (std::ferror(file.get()) != 0)
        throwLastError();
    return bytes;
}

#ifdef _WIN32

BulkReader::~BulkReader() = default;

std::string_view BulkReader::read(std::string_view path) {
    try {
        const File file = open(paths::toNative(path), false);
        if (std::setvbuf(file.get(), nullptr, _IONBF, 0) != 0)
            return {};
        const std::size_t size = std::fread(bytes_.get(), 1, capacity_, file.get());
        return size < capacity_ && std::ferror(file.get()) == 0 ? std::string_view(bytes_.get(), size)
                                                                : std::string_view();
    } catch (const Error&) {
        return {};
    }
}

#else

BulkReader::~BulkReader() {
    if (folderHandle_ >= 0)
        ::close(folderHandle_);
}

std::string_view BulkReader::read(std::string_view path) {
    if (paths::parent(path) != folder_) {
        if (folderHandle_ >= 0)
            ::close(folderHandle_);
        folder_ = paths::parent(path);
        folderHandle_ = ::open(folder_.c_str(), O_RDONLY | O_CLOEXEC | O_DIRECTORY);
    }
    const int file = ::openat(folderHandle_, std::string(paths::fileName(path)).c_str(),
                              O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return {};
    // A regular file gives all that it has at once.
    const auto size = static_cast<std::size_t>(::read(file, bytes_.get(), capacity_));
    ::close(file);
    return size < capacity_ ? std::string_view(bytes_.get(), size) : std::string_view();
}

#endif

void replace(std::string_view path, std::string_view bytes, const std::function<void()>& confirm) {
    const fs::path target = paths::toNative(paths::canonical(path));
    std::error_code error;
    const fs::file_status status = fs::status(target, error);
    const bool exists = fs::exists(status);
    if (exists && toKind(status) != Kind::File)
        throw Error("not a regular file");
    if (exists && isReadOnly(target, status.permissions()))
        throw Error("the file is read-only");

    const fs::path draft =
        target.parent_path() / (".shader-clippy-" + std::to_string(std::random_device()()) + ".tmp");
    [[maybe_unused]] const DeferredSignals deferred{};
    try {
        writeDurably(draft, bytes, target);
        if (confirm)
            confirm();
        error.clear();
        if (exists)
            fs::permissions(draft, status.permissions(), error);
        if (!error)
            fs::rename(draft, target, error);
        if (error)
            throw Error(error.message());
    } catch (const Error&) {
        fs::remove(draft, error);
        throw;
    }
}

} // namespace clippy::disk
