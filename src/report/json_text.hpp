#pragma once

#include "report/safe_text.hpp"

#include <nlohmann/json.hpp>

namespace clippy::report {

using Json = nlohmann::ordered_json;

/// Paths and source lines may hold invalid UTF-8, which is replaced.
inline std::string toText(const Json& value) {
    return escapeInJson(value.dump(2, ' ', false, Json::error_handler_t::replace)) + "\n";
}

} // namespace clippy::report
