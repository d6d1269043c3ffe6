#pragma once

#include "project/project.hpp"

namespace clippy::unity {

/// The file that `Packages/NAME/PATH` stands for, or empty.
std::string findInPackage(Project& project, const LostInclude& include);

/// Whether the manifest of the project round `folder` has a package that drives a headset.
bool usesXr(Project& project, const std::string& folder);

} // namespace clippy::unity
