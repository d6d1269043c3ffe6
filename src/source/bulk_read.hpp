#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace clippy::disk {

/// Reads files that `list` has just shown to be regular, with few calls to the system. It is quickest where
/// those of one folder come together.
class BulkReader {
public:
    explicit BulkReader(std::size_t largestFile) : capacity_(largestFile), bytes_(new char[largestFile]) {}
    ~BulkReader();
    BulkReader(const BulkReader&) = delete;
    BulkReader& operator=(const BulkReader&) = delete;

    /// It lasts until the next call. Empty if the file is too large, or can't be read.
    std::string_view read(std::string_view path);

private:
    std::size_t capacity_;
    std::unique_ptr<char[]> bytes_;
#ifndef _WIN32
    std::string folder_;
    int folderHandle_ = -1;
#endif
};

} // namespace clippy::disk
