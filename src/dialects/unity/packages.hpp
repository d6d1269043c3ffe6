#pragma once

#include "project/project.hpp"

namespace clippy::unity {

/// The file that `Packages/NAME/PATH` stands for, or empty.
std::string findInPackage(Project& project, const LostInclude& include);

} // namespace clippy::unity
