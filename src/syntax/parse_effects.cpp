// The effect framework's syntax. Only the shaders that it compiles matter to a linter; the rest is skipped.
#include "support/scoped.hpp"
#include "support/text.hpp"
#include "syntax/parser.hpp"

namespace clippy::syntax {

bool Parser::startsTechnique() const {
    const std::string_view word = token(at_).text.text();
    if (word.size() < 7 || (toLower(word[0]) != 't' && word[0] != 'f'))
        return false;
    const bool keyword = equalsIgnoringCase(word, "technique") || word == "technique10" ||
                         word == "technique11" || word == "fxgroup";
    const TokenKind next = peek(token(at_ + 1).isName() ? 2 : 1);
    return keyword && (next == TokenKind::LeftBrace || next == TokenKind::Less);
}

const Decl* Parser::parseTechnique(Decl header) {
    at_ += token(at_ + 1).isName() ? 2U : 1U;
    if (peek() == TokenKind::Less)
        skipAnnotations();
    if (peek() != TokenKind::LeftBrace)
        fail("`{`");
    skipEffectValue();
    header.range.last = at_ - 1;
    return makeDecl<Decl>(header, Decl::Kind::Technique);
}

bool Parser::startsEffectValue() const {
    if (peek() == TokenKind::LeftBrace) {
        // `{ Filter = LINEAR; }` is a state block, and `{ compile ... }` an array of shaders.
        const bool compiles = token(at_ + 1).text == "compile" || token(at_ + 1).text == "CompileShader";
        return body_ == 0 && (compiles || (peek(2) == TokenKind::Assign && peek(1) == TokenKind::Identifier));
    }
    if (peek() != TokenKind::Identifier)
        return false;
    if (peek(1) == TokenKind::LeftBrace)
        return atWord("sampler_state") || atWord("stateblock_state") || atWord("asm");
    if (peek(1) == TokenKind::LeftParen)
        return body_ == 0 && (atWord("CompileShader") || atWord("ConstructGSWithSO"));
    return peek(1) == TokenKind::Identifier && atWord("compile");
}

void Parser::skipEffectValue() {
    const std::uint32_t first = at_;
    while (token(at_).isName())
        ++at_;
    if (peek() != TokenKind::LeftBrace && peek() != TokenKind::LeftParen)
        fail("`(`");
    skipBalanced();
    const std::uint32_t end = std::exchange(at_, first);
    collectCompiledShaders(end);
    at_ = end;
}

void Parser::skipAnnotations() {
    // Each annotation ends in a semicolon, or is a macro of a header that we lack. Any other `>` belongs to
    // one.
    const auto closes = [&] {
        return peek() == TokenKind::Greater &&
               (kindAt(at_ - 1) == TokenKind::Semicolon || kindAt(at_ - 1) == TokenKind::Less ||
                peek(1) == TokenKind::Assign || peek(1) == TokenKind::Semicolon);
    };
    for (++at_; !closes(); ++at_)
        if (peek() == TokenKind::End)
            fail("`>`");
    ++at_;
}

bool Parser::startsNamedShader() const {
    constexpr std::string_view states[] = {"VertexShader", "PixelShader", "ComputeShader", "vertex_shader",
                                           "pixel_shader"};
    return peek(1) == TokenKind::Assign && isAmong(token(at_).text.text(), states) &&
           token(at_ + 2).isName() && !token(at_ + 3).isName() && token(at_ + 2).text != "CompileShader";
}

void Parser::collectNamedShader() {
    CompiledShader shader{.state = token(at_).text};
    for (at_ += 2; peek(1) == TokenKind::ColonColon && token(at_ + 2).isName();)
        at_ += 2;
    shader.token = at_;
    shader.function = tokens_[at_++].text;
    if (take(TokenKind::Less)) {
        const ScopedValue inList(inTemplateArguments_, true);
        Collector sizes(exprStack_);
        do
            sizes.add(parseConditional());
        while (take(TokenKind::Comma));
        shader.groupSize = sizes.finish(arena_);
    }
    compiledShaders_.push_back(shader);
}

void Parser::collectCompiledShaders(std::uint32_t end) {
    while (at_ < end) {
        const bool isCall =
            atWord("CompileShader") && peek(1) == TokenKind::LeftParen && peek(3) == TokenKind::Comma;
        const std::uint32_t profile = at_ + (isCall ? 2 : 1);
        const std::uint32_t function = at_ + (isCall ? 4 : 2);
        if ((isCall || atWord("compile")) && token(function).isName() &&
            kindAt(function + 1) == TokenKind::LeftParen) {
            at_ = function + 1;
            compiledShaders_.push_back({.profile = tokens_[profile].text,
                                        .function = tokens_[function].text,
                                        .token = function,
                                        .arguments = parseArguments(nullptr)});
        } else if (startsNamedShader()) {
            collectNamedShader();
        } else {
            ++at_;
        }
    }
}

} // namespace clippy::syntax
