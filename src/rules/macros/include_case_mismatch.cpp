#include "preprocess/expander.hpp"
#include "rules/common/tree.hpp"
#include "rules/frame/context.hpp"
#include "support/text.hpp"

namespace clippy::rules::include_case_mismatch {
namespace {

/// The end of a file's path that the spelling names, letter case aside; or empty.
std::string_view tailNamed(std::string_view path, std::string_view spelling) {
    if (path.size() < spelling.size())
        return {};
    const std::size_t start = path.size() - spelling.size();
    return (start == 0 || path[start - 1] == '/') && equalsIgnoringCase(path.substr(start), spelling)
               ? path.substr(start)
               : std::string_view();
}

void checkInclude(Context& context, const LexedFile& file, const Directive& directive) {
    const std::span<const Token> operands = file.operands(directive);
    const std::optional<std::string> written = includedName(operands);
    if (!written)
        return;
    const std::string spelling = withForwardSlashes(*written);
    const std::size_t dots = spelling.rfind("./");
    const std::size_t skipped = dots == std::string::npos ? 0 : dots + 2;
    const std::string_view named = std::string_view(spelling).substr(skipped);
    std::string_view actual;
    for (const LexedFile* other : context.stream().files) {
        const std::string_view tail =
            other->source->isBuiltIn() ? std::string_view() : tailNamed(other->source->path(), named);
        if (tail == named)
            return;
        actual = tail.empty() ? actual : tail;
    }
    const auto begin = static_cast<std::uint32_t>(operands[0].offset + 1 + skipped);
    const FileRange at{file.source, begin, begin + static_cast<std::uint32_t>(named.size())};
    if (actual.empty() || at.end > file.source->text().size() ||
        withForwardSlashes(std::string(at.text())) != named)
        return;
    reportAtText(
        context, at,
        fmt::format("the file is named `{}`, so this include fails where letter case matters", actual))
        .safeFix("spell it as the file is named", {Edit{at, std::string(actual)}});
}

void check(Context& context) {
    for (const LexedFile* file : context.stream().files)
        for (const Directive& directive : file->directives)
            if (directive.kind == Directive::Kind::Include && !file->source->isBuiltIn())
                checkInclude(context, *file, directive);
}

} // namespace

extern const Rule rule = {
    .id = "include-case-mismatch",
    .category = "macros",
    .group = Group::Pedantic,
    .fix = FixKind::Safe,
    .summary = "an include that is found only where letter case is ignored",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::include_case_mismatch
