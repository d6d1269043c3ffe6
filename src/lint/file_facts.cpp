#include "lint/file_facts.hpp"

#include "support/text.hpp"

#include <algorithm>
#include <array>

namespace clippy::lint {
namespace {

bool isSystemValue(const Token& token) {
    return equalsIgnoringCase(token.text.text().substr(0, 3), "SV_");
}

/// Finds the heads of entry points. Both arms of a conditional lie side by side here, so it counts no braces.
class EntryScanner {
public:
    explicit EntryScanner(const LexedFile& file) : file_(file), tokens_(file.tokens) {}

    std::vector<std::uint32_t> run() {
        auto directive = file_.directives.begin();
        for (std::uint32_t at = 0; at + 3 < tokens_.size(); ++at) {
            if (directive != file_.directives.end() && directive->hash == at)
                at = directive++->end - 1;
            else
                look(at);
        }
        // A helper may return such a struct too, but then something calls it.
        std::erase_if(entries_, [&](std::uint32_t name) { return isCalled_.get(tokens_[name].text); });
        return std::move(entries_);
    }

private:
    void look(std::uint32_t at) {
        constexpr std::string_view attributes[] = {"numthreads", "NumThreads",     "shader",
                                                   "Shader",     "maxvertexcount", "patchconstantfunc",
                                                   "NodeLaunch"};
        const Token& token = tokens_[at];
        if (token.is(TokenKind::Struct))
            record_ = tokens_[at + 1].text;
        if (token.is(TokenKind::Colon) && record_ && tokens_[at + 2].is(TokenKind::Semicolon) &&
            isSystemValue(tokens_[at + 1]))
            isStageOutput_[record_] = true;
        if (token.is(TokenKind::Semicolon) || token.is(TokenKind::RightBrace))
            hasAttribute_ = false;
        if (at == 0 || !token.is(TokenKind::Identifier) || !tokens_[at + 1].is(TokenKind::LeftParen))
            return;
        const Token& before = tokens_[at - 1];
        if (before.is(TokenKind::LeftBracket))
            hasAttribute_ = hasAttribute_ || isAmong(token.text.text(), attributes);
        if (!before.isName())
            isCalled_[token.text] = true;
        else if (isEntryHead(at))
            entries_.push_back(at);
    }

    bool isEntryHead(std::uint32_t name) const {
        constexpr std::uint32_t longestHead = 400;
        bool hasSign =
            hasAttribute_ || tokens_[name].text == "main" || isStageOutput_.get(tokens_[name - 1].text);
        for (std::uint32_t at = name; at + 1 < tokens_.size() && at < name + longestHead; ++at) {
            const Token& token = tokens_[at];
            if (token.is(TokenKind::Semicolon) || token.is(TokenKind::LeftBrace))
                return hasSign && token.is(TokenKind::LeftBrace);
            hasSign = hasSign || isStageOutput_.get(token.text) ||
                      (token.is(TokenKind::Colon) &&
                       (isSystemValue(tokens_[at + 1]) ||
                        (tokens_[at - 1].is(TokenKind::RightParen) && at + 2 < tokens_.size() &&
                         tokens_[at + 2].is(TokenKind::LeftBrace))));
        }
        return false;
    }

    const LexedFile& file_;
    const std::vector<Token>& tokens_;
    std::vector<std::uint32_t> entries_;
    Name record_;
    NameMap<bool> isStageOutput_;
    NameMap<bool> isCalled_;
    bool hasAttribute_ = false;
};

} // namespace

FileFacts::FileFacts(const LexedFile& file) : entries(EntryScanner(file).run()) {
    NameSet::Builder names;
    for (const Token& token : file.tokens)
        if (token.is(TokenKind::Identifier))
            names.add(token.text);
    mentions = NameSet(names);
}

std::span<const std::uint32_t> FileFacts::entriesIn(const Branch& branch) const {
    const std::uint32_t first = branch.start().end;
    return {std::ranges::lower_bound(entries, first),
            std::ranges::lower_bound(entries, first + branch.tokens().size())};
}

bool isForeignCode(const Branch& branch) {
    constexpr std::string_view foreignWords[] = {"std",          "DirectX",     "glm",
                                                 "constexpr",    "noexcept",    "nullptr",
                                                 "alignas",      "static_cast", "reinterpret_cast",
                                                 "size_t",       "uint8_t",     "char",
                                                 "public",       "private",     "virtual",
                                                 "vec2",         "vec3",        "vec4",
                                                 "ivec2",        "uvec2",       "uvec3",
                                                 "mat3",         "mat4",        "layout",
                                                 "extension",    "cstdint",     "stdint",
                                                 "DirectXMath",  "cmath",       "XMFLOAT2",
                                                 "XMFLOAT3",     "XMFLOAT4",    "XMFLOAT4X4",
                                                 "XMMATRIX",     "XMVECTOR",    "__declspec",
                                                 "__forceinline"};
    constexpr std::string_view ownWords[] = {
        "cbuffer",        "register",  "groupshared", "numthreads",       "inout",
        "SamplerState",   "Texture2D", "RWTexture2D", "StructuredBuffer", "RWStructuredBuffer",
        "ConstantBuffer", "row_major"};
    static const std::unordered_map<std::string_view, int> weights = [&] {
        std::unordered_map<std::string_view, int> all;
        for (const std::string_view word : foreignWords)
            all[word] = 1;
        for (const std::string_view word : ownWords)
            all[word] = -2;
        return all;
    }();
    // For each first letter, a bit for each length that one of them has. Few other words pass it.
    static const std::array<std::uint32_t, 256> shapes = [] {
        std::array<std::uint32_t, 256> all{};
        for (const auto& [word, weight] : weights)
            all[static_cast<unsigned char>(word[0])] |= 1U << word.size();
        return all;
    }();
    int balance = 0;
    for (const Token& token : branch.tokens()) {
        if (!token.isWord())
            continue;
        const std::string_view word = token.text.text();
        const bool mayBeListed = (shapes[static_cast<unsigned char>(word[0])] >> word.size() % 32 & 1U) != 0;
        const auto known = mayBeListed ? weights.find(word) : weights.end();
        balance += known != weights.end() ? known->second : isSystemValue(token) ? -2 : 0;
    }
    return balance > 0;
}

} // namespace clippy::lint
