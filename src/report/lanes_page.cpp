#include "report/lanes.hpp"
#include "report/safe_text.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::report {
namespace {

// VS Code names its theme in a class of the body. On a narrow page, each line goes above its lanes.
constexpr std::string_view pageStart = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>shader-clippy: the lanes</title>
<style>
:root, body.vscode-light { --page: #fff; --ink: #1d2330; --dim: #5b6474; --rule: #c3c9d3; --active: #8fb4dc; --helper: #2c7a74;
  --split: #f2b632; --splitRow: #fdf3d7; --splitInk: #7a5200; --fail: #c9252d; --failRow: #fde6e6; --failInk: #b01e26; --read: #7a3fc4; }
@media (prefers-color-scheme: dark) { :root { DARK } }
body.vscode-dark, body.vscode-high-contrast:not(.vscode-high-contrast-light) { DARK }
* { box-sizing: border-box; }
body { margin: 0; padding: 4px 16px 130px; background: var(--page); color: var(--ink); font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
section { max-width: 1200px; padding: 12px 0; }
section + section { border-top: 1px solid var(--rule); }
h2 { margin: 0 0 2px; font-size: 16px; }
p { margin: 4px 0; }
code, table, .key i { font-family: ui-monospace, Consolas, monospace; font-size: 13px; }
code { padding: 0; background: none; color: inherit; }
.place, .gap, .key, dt, thead, .line { color: var(--dim); }
table { margin: 10px 0; border-collapse: collapse; }
caption { padding: 4px 0; font: 600 14px/1.45 system-ui, sans-serif; text-align: left; }
td, th { padding: 2px 6px; font-weight: normal; text-align: left; vertical-align: top; }
.line { text-align: right; white-space: nowrap; }
.source { padding-right: 20px; white-space: pre-wrap; }
.lanes { position: relative; white-space: nowrap; }
.quad { display: inline-flex; gap: 1px; width: 59px; margin-right: 8px; vertical-align: top; }
.quad.part { width: 67px; padding-left: 6px; border-left: 2px solid var(--dim); }
.quad.apart { border-left-style: dotted; }
thead .quad, thead .line, thead .source { font-size: 11px; }
thead .source { text-align: right; }
i { display: inline-block; width: 14px; height: 18px; border: 1px solid transparent; border-radius: 2px; font-size: 11px; font-style: normal;
  font-weight: 700; line-height: 16px; text-align: center; cursor: default; }
.inactive { border-color: var(--rule); }
.active { background: var(--active); }
.helper { border: 1px dashed var(--helper); color: var(--helper); }
.true { background: var(--split); color: #1d2330; }
.false { border-color: var(--split); color: var(--splitInk); }
i.fails, .writes { background: var(--fail); color: #fff; }
.reads { background: var(--read); color: #fff; }
tr.splits, tr.involved { background: var(--splitRow); }
tr.fails { background: var(--failRow); }
.remark { display: block; color: var(--splitInk); font: 600 12px/1.5 system-ui, sans-serif; }
tr.fails .remark { color: var(--failInk); }
.gap { font-size: 11px; }
.tip { display: none; position: absolute; top: 100%; right: 6px; z-index: 1; width: max(100% - 12px, 290px); padding: 6px 8px;
  border: 1px solid var(--dim); border-radius: 4px; background: var(--page); color: var(--ink); font: 13px/1.45 system-ui, sans-serif;
  text-align: left; white-space: pre-line; pointer-events: none; }
.lanes i:hover, .lanes i:focus { outline: 2px solid var(--ink); }
i:hover .tip, table:not(:has(i:hover)) i:focus .tip { display: block; }
.key span { margin-right: 14px; white-space: nowrap; }
.key i { font-size: 11px; vertical-align: middle; }
h3 { margin: 10px 0 2px; font-size: 14px; }
dl { display: grid; grid-template-columns: fit-content(50%) 1fr; gap: 0 14px; margin: 0; }
dd { margin: 0; }
@media (max-width: 860px) {
  body { padding-inline: 8px; }
  table, caption, thead, tbody { display: block; }
  tr { display: grid; grid-template-columns: auto 1fr; }
  .lanes { display: flex; grid-column: 1 / -1; max-width: 540px; }
  thead .source, thead .line { display: none; }
  .quad, .quad.part { flex: 1 1 0; width: auto; min-width: 0; margin-right: 5px; }
  .quad.part { padding-left: 2px; }
  .lanes i { flex: 1 1 0; width: auto; min-width: 0; font-size: 9px; }
}
</style>
)";

constexpr std::string_view darkColours =
    "--page: #16191f; --ink: #e3e6ec; --dim: #9aa3b2; --rule: #4b5463; --active: #44709f; --helper: #63d1c6; "
    "--splitRow: #352c14; --splitInk: #f2c55c; --fail: #d93a41; --failRow: #3d1c1f; --failInk: #ff9a9e; "
    "--read: #8f5ad6;";

std::string asHtml(std::string_view text) {
    std::string out;
    for (const char c : printable(text))
        out += c == '<'   ? "&lt;"
               : c == '>' ? "&gt;"
               : c == '&' ? "&amp;"
               : c == '"' ? "&quot;"
                          : std::string(1, c);
    return out;
}

/// What stands in backquotes becomes code.
std::string proseAsHtml(std::string_view text) {
    std::string out;
    bool isCode = false;
    for (const char c : asHtml(text)) {
        isCode = isCode != (c == '`');
        out += c != '`' ? std::string(1, c) : isCode ? "<code>" : "</code>";
    }
    return isCode ? out + "</code>" : out;
}

std::string laneAsHtml(replay::LaneState state, const std::string& tip) {
    const LaneLook look = lookOf(state);
    const bool hasGlyph = state > replay::LaneState::Active;
    return fmt::format("<i class=\"{}\"{}>{}{}</i>", look.name, tip.empty() ? "" : " tabindex=\"0\"",
                       hasGlyph ? std::string(1, look.glyph) : "",
                       tip.empty() ? "" : "<span class=\"tip\">" + tip + "</span>");
}

/// `fill` gives the inside of the quad that has those columns.
template <class Fill>
std::string quadsAsHtml(const replay::Grid& grid, Fill fill) {
    std::string out;
    for (std::size_t first = 0; first < grid.columns.size(); first += 4) {
        const bool isApart = first != 0 && grid.columns[first - 1].lane + 1 != grid.columns[first].lane;
        const bool startsPart =
            first == 0 || isApart || grid.columns[first - 1].wave != grid.columns[first].wave;
        out += fmt::format("<span class=\"quad{}{}\">{}</span>", startsPart ? " part" : "",
                           isApart ? " apart" : "",
                           fill(first, std::min(first + 4, grid.columns.size()), startsPart));
    }
    return out;
}

std::string gridAsHtml(const replay::Grid& grid) {
    constexpr std::string_view roles[] = {"plain", "splits", "fails", "involved"};
    std::string out = "<table>";
    if (!grid.caption.empty())
        out += "<caption>" + proseAsHtml(grid.caption) + "</caption>";
    out +=
        fmt::format(R"(<thead><tr><th class="line">line<th class="source"><br>{}<th class="lanes">{}<tbody>)",
                    grid.unit, quadsAsHtml(grid, [&](std::size_t first, std::size_t, bool startsPart) {
                        const replay::Column& column = grid.columns[first];
                        return fmt::format("{}<br>{}", startsPart ? fmt::format("wave {}", column.wave) : "",
                                           column.thread);
                    }));
    const std::vector<std::string> lines = sourceLinesOf(grid);
    for (std::size_t at = 0; at < lines.size(); ++at) {
        const replay::Row& row = grid.rows[at];
        if (row.skipped != 0)
            out += fmt::format("\n<tr class=\"gap\"><td class=\"line\">&#8942;<td colspan=\"2\">{}",
                               counted(row.skipped, "line"));
        const std::string lanes = quadsAsHtml(grid, [&](std::size_t first, std::size_t end, bool) {
            std::string quad;
            for (std::size_t column = first; column < end; ++column) {
                const replay::LaneAtLine& lane = row.lanes[column];
                std::string tip =
                    fmt::format("<b>{}: {}</b>", grid.columns[column].name, lookOf(lane.state).meaning);
                for (const std::string& value : lane.values)
                    tip += "\n" + proseAsHtml(value);
                quad += laneAsHtml(lane.state, tip);
            }
            return quad;
        });
        out += fmt::format(
            "\n<tr class=\"{}\"><td class=\"line\">{}{}<td class=\"source\">{}{}<td class=\"lanes\">{}",
            roles[static_cast<std::size_t>(row.role)], row.file.empty() ? "" : asHtml(row.file) + ":",
            row.line, asHtml(lines[at]),
            row.remark.empty() ? "" : "<span class=\"remark\">" + proseAsHtml(row.remark) + "</span>", lanes);
    }
    return out + "</table>\n";
}

std::string findingAsHtml(const Finding& finding, const std::optional<replay::Replay>& replay) {
    std::string out = fmt::format("<section>\n<h2>{}</h2>\n<p class=\"place\">{}:{}:{} &middot; {}</p>\n",
                                  proseAsHtml(finding.message), asHtml(finding.place.path),
                                  finding.place.start.line, finding.place.start.column, asHtml(finding.rule));
    if (!replay)
        return out + "</section>\n";
    std::string verdict = verdictOf(*replay);
    verdict[0] = static_cast<char>(verdict[0] - 'a' + 'A');
    out += "<p>" + proseAsHtml(verdict) + ".</p>\n";
    if (replay->grids.empty())
        return out + "</section>\n";
    for (const replay::Grid& grid : replay->grids)
        out += gridAsHtml(grid);
    out += "<p class=\"key\">";
    for (const replay::LaneState state : statesIn(*replay))
        out += fmt::format("<span>{} {}</span> ", laneAsHtml(state, ""), lookOf(state).meaning);
    out += fmt::format("<span>Point at a {} for its values.</span></p>\n<h3>Inputs</h3>\n<dl>",
                       replay->grids[0].unit);
    for (const replay::GivenInput& input : replay->inputs)
        out += fmt::format("<dt><code>{}</code><dd>{}", asHtml(input.name), asHtml(input.value));
    return out + "</dl>\n</section>\n";
}

} // namespace

std::string lanesPage(const replay::ReplayedRun& run, std::optional<std::size_t> only) {
    std::string page(pageStart);
    for (std::size_t at = page.find("DARK"); at != std::string::npos; at = page.find("DARK"))
        page.replace(at, std::string_view("DARK").size(), darkColours);
    page += "<body>\n";
    for (std::size_t index = 0; index < run.lint.findings.size(); ++index)
        if (only.value_or(index) == index)
            page += findingAsHtml(run.lint.findings[index], run.replays[index]);
    if (run.lint.findings.empty())
        page += run.lint.errors.empty() ? "<p>No findings.</p>\n" : "<p>The run failed.</p>\n";
    return page + "</body>\n</html>\n";
}

} // namespace clippy::report
