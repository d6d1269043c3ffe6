// Stands in for source/disk.cpp. The page has no files, so the linter sees only its overlays.
#include "source/bulk_read.hpp"
#include "source/disk.hpp"

#include <filesystem>

namespace clippy::disk {

Kind kindOf(std::string_view /*path*/) {
    return Kind::Missing;
}

std::vector<Entry> list(std::string_view /*folder*/) {
    return {};
}

std::string read(std::string_view /*path*/) {
    throw Error("no such file");
}

BulkReader::~BulkReader() = default;

std::string_view BulkReader::read(std::string_view /*path*/) {
    return {};
}

void replace(std::string_view /*path*/, std::string_view /*bytes*/,
             const std::function<void()>& /*confirm*/) {
    throw Error("there is no disk");
}

} // namespace clippy::disk

_LIBCPP_BEGIN_NAMESPACE_FILESYSTEM
namespace {

/// The linter calls only the forms that take an error code.
template <class Result>
Result missing(error_code* error, Result result) {
    *error = make_error_code(errc::no_such_file_or_directory);
    return result;
}

} // namespace

path __current_path(error_code* error) {
    error->clear();
    return "/";
}

path __canonical(const path& /*file*/, error_code* error) {
    return missing(error, path());
}

uintmax_t __file_size(const path& /*file*/, error_code* error) {
    return missing(error, static_cast<uintmax_t>(-1));
}

file_time_type __last_write_time(const path& /*file*/, error_code* error) {
    return missing(error, file_time_type::min());
}

_LIBCPP_END_NAMESPACE_FILESYSTEM
