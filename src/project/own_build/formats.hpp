#pragma once

#include "project/own_build/build_reading.hpp"

/// Each reads `reading.file`, and may throw `Fault`.
namespace clippy::own_build {

void readShaderMakeConfig(BuildReading& reading);
void readVisualStudioProject(BuildReading& reading);
void readBatchScript(BuildReading& reading);
void readShellScript(BuildReading& reading);
void readPowerShellScript(BuildReading& reading);

/// Reads commands that another kind of file holds at `offset`.
void readBatchCommands(BuildReading& reading, std::string_view commands, std::size_t offset);

} // namespace clippy::own_build
