#include "lsp/folding.hpp"

#include "lsp/raw_tokens.hpp"
#include "support/text.hpp"

#include <algorithm>

namespace clippy::lsp {
namespace {

class FoldFinder {
public:
    explicit FoldFinder(const LexedFile& file) : file_(file) {}

    std::vector<Fold> run() {
        addBraces();
        addDirectives();
        addComments();
        for (const TokenRange block : hlslBlocks(file_))
            addUpTo(lineOfToken(block.first), block.last, "");
        std::vector<Fold> includes;
        for (const Inclusion& inclusion : inclusionsOf(file_))
            includes.push_back(
                {lineOfToken(inclusion.tokens.first), lineOfToken(inclusion.tokens.last), "imports"});
        addRuns(includes);
        std::ranges::sort(folds_, {}, [](const Fold& fold) { return std::pair(fold.first, ~fold.last); });
        return std::move(folds_);
    }

private:
    std::uint32_t lineAt(std::uint32_t offset) const { return file_.source->lineOf(offset) - 1; }
    std::uint32_t lineOfToken(std::uint32_t token) const { return lineAt(file_.tokens[token].offset); }

    void add(Fold fold) {
        if (fold.last > fold.first)
            folds_.push_back(fold);
    }

    /// The line of the token that ends it stays in view.
    void addUpTo(std::uint32_t first, std::uint32_t end, std::string_view kind) {
        add({first, std::max(lineOfToken(end), 1U) - 1, kind});
    }

    void addRuns(std::vector<Fold> pieces) {
        for (std::size_t at = 0; at < pieces.size(); ++at) {
            if (at + 1 < pieces.size() && pieces[at + 1].first == pieces[at].last + 1)
                pieces[at + 1].first = pieces[at].first;
            else
                add(pieces[at]);
        }
    }

    /// Each arm of a conditional starts with the braces that were open before it.
    void addBraces() {
        std::vector<std::uint32_t> open;
        std::vector<std::size_t> depths;
        for (std::uint32_t at = 0; at < file_.tokens.size(); ++at) {
            const Token& token = file_.tokens[at];
            if (const Directive* directive = token.is(TokenKind::Hash) ? directiveOf(file_, at) : nullptr) {
                if (directive->kind <= Directive::Kind::IfNotDefined)
                    depths.push_back(open.size());
                else if (directive->kind == Directive::Kind::EndIf && !depths.empty())
                    depths.pop_back();
                else if (directive->kind <= Directive::Kind::Else && !depths.empty())
                    open.resize(std::min(open.size(), depths.back()));
                at = directive->end - 1;
            } else if (token.is(TokenKind::LeftBrace)) {
                open.push_back(at);
            } else if (token.is(TokenKind::RightBrace) && !open.empty()) {
                addUpTo(lineOfToken(open.back()), at, "");
                open.pop_back();
            }
        }
    }

    void addDirectives() {
        std::vector<std::uint32_t> regions;
        for (const Directive& directive : file_.directives) {
            const std::span<const Token> operands = file_.operands(directive);
            const bool isPragma = directive.kind == Directive::Kind::Pragma && !operands.empty();
            const std::uint32_t line = lineOfToken(directive.hash);
            if (directive.kind < Directive::Kind::EndIf && directive.next < file_.directives.size()) {
                addUpTo(line, file_.directives[directive.next].hash, "region");
            } else if (directive.kind == Directive::Kind::Define) {
                add({line, lineOfToken(directive.end - 1), ""});
            } else if (isPragma && operands[0].text == "region") {
                regions.push_back(line);
            } else if (isPragma && operands[0].text == "endregion" && !regions.empty()) {
                add({regions.back(), line, "region"});
                regions.pop_back();
            }
        }
    }

    void addComments() {
        std::vector<Fold> comments;
        for (const Comment& comment : file_.comments) {
            const std::uint32_t start = file_.source->lineStart(lineAt(comment.begin) + 1);
            const std::string_view before = file_.source->text().substr(start, comment.begin - start);
            if (before.find_first_not_of(" \t") == std::string_view::npos)
                comments.push_back({lineAt(comment.begin), lineAt(comment.end - 1), "comment"});
        }
        addRuns(std::move(comments));
    }

    const LexedFile& file_;
    std::vector<Fold> folds_;
};

} // namespace

std::vector<Fold> findFolds(const LexedFile& file) {
    return FoldFinder(file).run();
}

} // namespace clippy::lsp
