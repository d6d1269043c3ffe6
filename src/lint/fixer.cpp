#include "lint/fixer.hpp"

#include "source/disk.hpp"
#include "source/paths.hpp"

#include <algorithm>

namespace clippy::lint {
namespace {

/// The edits chosen for one file in one pass, by where they start.
using Edits = std::map<std::uint32_t, const Edit*>;

/// Edits that touch count as well, since the order of two insertions at one place is not known.
bool collides(const Edits& edits, const Place& place) {
    auto next = edits.upper_bound(place.endOffset);
    return next != edits.begin() && (--next)->second->place.endOffset >= place.beginOffset;
}

std::string applyEdits(std::string_view text, const Edits& edits) {
    std::string result;
    std::uint32_t copied = 0;
    for (const auto& [begin, edit] : edits) {
        result.append(text.substr(copied, begin - copied)).append(edit->text);
        copied = edit->place.endOffset;
    }
    return result.append(text.substr(copied));
}

std::size_t countSyntaxErrors(const RunResult& result) {
    return static_cast<std::size_t>(
        std::count_if(result.findings.begin(), result.findings.end(),
                      [](const Finding& finding) { return finding.rule == diagnostics::parse; }));
}

/// Applies the fixes that don't overlap. False if there was none.
bool applyOnePass(const RunResult& result, bool unsafe, std::map<std::string, FixedFile>& files) {
    std::map<std::string, Edits> chosen;
    for (const Finding& finding : result.findings) {
        if (!finding.fix || !(finding.fix->isSafe || unsafe))
            continue;
        const std::vector<Edit>& edits = finding.fix->edits;
        if (std::any_of(edits.begin(), edits.end(),
                        [&](const Edit& edit) { return collides(chosen[edit.place.file], edit.place); }))
            continue;
        for (const Edit& edit : edits) {
            chosen[edit.place.file][edit.place.beginOffset] = &edit;
            files.try_emplace(edit.place.file, FixedFile{.file = edit.place.file,
                                                         .path = edit.place.path,
                                                         .before = result.fixableTexts.at(edit.place.file)});
        }
        ++files[edits.front().place.file].fixes;
    }
    for (const auto& [file, edits] : chosen)
        if (!edits.empty())
            files[file].after = applyEdits(result.fixableTexts.at(file).text, edits);
    return !chosen.empty();
}

} // namespace

FixPlan planFixes(RunOptions options, bool unsafe) {
    constexpr int mostPasses = 32;
    std::map<std::string, FixedFile> files;
    RunResult current = run(options);
    const int statusBefore = current.exitStatus();
    for (int pass = 0; pass < mostPasses; ++pass) {
        std::map<std::string, FixedFile> attempt = files;
        if (!applyOnePass(current, unsafe, attempt))
            break;
        for (auto& [path, text] : options.overlays)
            if (const auto fixed = attempt.find(paths::canonical(path)); fixed != attempt.end())
                text.text = fixed->second.after;
        for (const auto& [file, fixed] : attempt)
            options.overlays[file] = {fixed.after, fixed.before.encoding};
        RunResult next = run(options);
        if (countSyntaxErrors(next) > countSyntaxErrors(current)) {
            current.errors.emplace_back("some fixes were left out, because they would cause a syntax error");
            break;
        }
        files = std::move(attempt);
        current = std::move(next);
    }
    FixPlan plan{.remaining = std::move(current), .statusBefore = statusBefore};
    for (auto& [file, fixed] : files)
        if (fixed.after != fixed.before.text)
            plan.files.push_back(std::move(fixed));
    return plan;
}

void save(const FixedFile& fixed) {
    disk::replace(fixed.file, encode(fixed.after, fixed.before.encoding), [&] {
        const std::string saved = disk::read(fixed.file);
        if (saved != encode(fixed.before.text, fixed.before.encoding))
            throw disk::Error(decode(saved).text == fixed.before.text
                                  ? "its encoding is damaged, so saving it would change other text"
                                  : "it has changed since it was read");
    });
}

} // namespace clippy::lint
