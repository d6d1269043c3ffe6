#pragma once

#include "project/project.hpp"

/// The Unity editor that a project was last opened with.
namespace clippy::unity {

/// As in `2022.3.10f1`, for the project round `folder`; or empty.
const std::string& editorVersion(Project& project, const std::string& folder);
/// The value of `UNITY_VERSION` for it. That of Unity 6.0 if `version` can't be read.
int versionNumber(std::string_view version);
/// The data folder of that editor, where Unity Hub has installed it; or empty.
const std::string& editorFolder(Project& project, const std::string& folder);
/// One of its built-in headers, or of the files of a package that it ships; or empty.
std::string findInEditor(Project& project, const LostInclude& include);

} // namespace clippy::unity
