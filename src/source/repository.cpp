#include "source/repository.hpp"

#include "source/disk.hpp"
#include "source/paths.hpp"

namespace clippy {
namespace {

bool isRepositoryRoot(std::string_view folder) {
    return disk::kindOf(paths::resolve(folder, ".git")) != disk::Kind::Missing;
}

} // namespace

std::string findRepository(std::string_view folder) {
    for (;; folder = paths::parent(folder)) {
        if (isRepositoryRoot(folder))
            return std::string(folder);
        if (paths::parent(folder) == folder)
            return {};
    }
}

bool isTopFolder(std::string_view folder) {
    return paths::parent(folder) == folder || isRepositoryRoot(folder);
}

} // namespace clippy
