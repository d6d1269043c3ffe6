#include "lint/baseline.hpp"

#include "settings/shader_settings.hpp"
#include "source/disk.hpp"
#include "source/paths.hpp"
#include "support/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace clippy::lint {
namespace {

using Json = nlohmann::ordered_json;

constexpr int formatVersion = 1;

} // namespace

// Stored baselines hold these, so a change here needs a new format version.
std::string fingerprintOf(const Finding& finding) {
    constexpr std::uint64_t fnvBasis = 0xCBF29CE484222325;
    constexpr std::uint64_t fnvPrime = 0x100000001B3;
    const std::string_view line = finding.place.lineText;
    std::uint64_t hash = fnvBasis;
    for (const char c : line.substr(0, line.find("//")))
        if (c != ' ' && c != '\t')
            hash = (hash ^ static_cast<unsigned char>(c)) * fnvPrime;
    return fmt::format("{:016x}", hash);
}

Baseline::Baseline(std::string path)
    : path_(std::move(path)), folder_(paths::canonical(paths::parent(path_))) {}

Baseline Baseline::read(const std::string& path) {
    try {
        return parse(path, decode(disk::read(path)).text);
    } catch (const disk::Error& error) {
        throw UsageError(fmt::format("cannot read the baseline `{}`: {}", path, error.what()));
    }
}

Baseline Baseline::parse(const std::string& path, std::string_view text) {
    Baseline baseline(path);
    std::size_t entries = 0;
    try {
        // An ordered object copies its members as it grows, which deep nesting turns into a stack overflow.
        const nlohmann::json root = nlohmann::json::parse(text);
        if (root.at("version").get<int>() != formatVersion)
            throw UsageError(
                fmt::format("the baseline `{}` is of a format that needs a later release", path));
        for (const nlohmann::json& entry : root.at("findings").get_ref<const nlohmann::json::array_t&>()) {
            ++entries;
            const std::string id = entry.at("rule").get<std::string>();
            const rules::Rule* rule = rules::findRule(id);
            baseline.counts_[{entry.at("file").get<std::string>(), rule ? std::string(rule->id) : id,
                              entry.at("fingerprint").get<std::string>()}] +=
                entry.at("count").get<std::size_t>();
        }
    } catch (const Json::exception& error) {
        // The library's text starts with its own id in brackets.
        std::string_view cause = error.what();
        cause.remove_prefix(cause.find("] ") + 2);
        throw UsageError(fmt::format("`{}` is not a baseline file: {}{}", path,
                                     entries == 0 ? "" : fmt::format("in entry {}, ", entries),
                                     cause.substr(0, cause.find("; last read"))));
    }
    return baseline;
}

Baseline::Key Baseline::keyOf(const Finding& finding) const {
    return {paths::relative(finding.place.file, folder_), finding.rule, fingerprintOf(finding)};
}

void Baseline::add(const Finding& finding) {
    ++counts_[keyOf(finding)];
}

std::size_t Baseline::filter(std::vector<Finding>& findings) const {
    std::map<Key, std::size_t> left = counts_;
    std::vector<Finding> kept;
    for (Finding& finding : findings) {
        if (const auto entry = left.find(keyOf(finding)); entry != left.end() && entry->second > 0)
            --entry->second;
        else
            kept.push_back(std::move(finding));
    }
    const std::size_t hidden = findings.size() - kept.size();
    findings = std::move(kept);
    return hidden;
}

void Baseline::write() const {
    std::vector<std::string> lines;
    lines.reserve(counts_.size());
    for (const auto& [key, count] : counts_)
        lines.push_back(
            "\n    " +
            Json{{"file", key[0]}, {"rule", key[1]}, {"fingerprint", key[2]}, {"count", count}}.dump(
                -1, ' ', false, Json::error_handler_t::replace));
    try {
        if (disk::kindOf(path_) == disk::Kind::File && !trim(disk::read(path_)).empty())
            read(path_);
        disk::replace(path_, fmt::format("{{\n  \"version\": {},\n  \"findings\": [{}\n  ]\n}}\n",
                                         formatVersion, join(lines, ",")));
    } catch (const disk::Error& error) {
        throw UsageError(fmt::format("cannot write the baseline `{}`: {}", path_, error.what()));
    } catch (const UsageError& error) {
        throw UsageError(fmt::format("{}, so it is left as it was", error.what()));
    }
}

} // namespace clippy::lint
