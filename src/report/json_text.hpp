#pragma once

#include "findings/finding.hpp"
#include "report/safe_text.hpp"

#include <nlohmann/json.hpp>

namespace clippy::report {

using Json = nlohmann::ordered_json;

Json findingsAsJson(std::span<const Finding> findings);

/// Paths and source lines may hold invalid UTF-8, which is replaced.
inline std::string toText(const Json& value) {
    return escapeInJson(value.dump(2, ' ', false, Json::error_handler_t::replace)) + "\n";
}

} // namespace clippy::report
