#include "preprocess/expander.hpp"

#include "support/limits.hpp"
#include "support/scoped.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy {
namespace {

std::string stringLiteral(std::string_view text) {
    std::string literal = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\')
            literal += '\\';
        literal += c;
    }
    return literal + '"';
}

} // namespace

std::optional<std::string> includedName(std::span<const Token> tokens) {
    if (tokens.empty())
        return std::nullopt;
    if (const std::string_view text = tokens[0].text.text(); tokens[0].is(TokenKind::String))
        return std::string(text.substr(1, text.size() - 2));
    const auto close = std::find_if(tokens.begin(), tokens.end(),
                                    [](const Token& token) { return token.is(TokenKind::Greater); });
    if (!tokens[0].is(TokenKind::Less) || close == tokens.end())
        return std::nullopt;
    return spell({tokens.begin() + 1, close});
}

std::span<const Token> Expander::Arguments::operator[](std::size_t index) const {
    if (index >= ends.size())
        return {};
    const std::size_t begin = index == 0 ? 0 : ends[index - 1];
    return std::span(tokens).subspan(begin, ends[index] - begin);
}

Expander::Expander(Host& host, SourceMap& map, NameTable& names, bool expandsBeforePasting)
    : host_(host), map_(map), names_(names), expandsBeforePasting_(expandsBeforePasting) {
    constexpr std::pair<std::string_view, BuiltIn> builtIns[] = {
        {"__LINE__", BuiltIn::Line},
        {"__FILE__", BuiltIn::File},
        {"__BASE_FILE__", BuiltIn::BaseFile},
        {"__INCLUDE_LEVEL__", BuiltIn::IncludeLevel},
        {"__COUNTER__", BuiltIn::Counter},
        {"defined", BuiltIn::Defined},
        {"__has_include", BuiltIn::HasInclude},
        {"__has_feature", BuiltIn::HasFeature},
        {"__has_extension", BuiltIn::HasFeature},
        {"__has_attribute", BuiltIn::HasFeature},
        {"__has_cpp_attribute", BuiltIn::HasFeature},
        {"__has_builtin", BuiltIn::HasFeature},
        {"_Pragma", BuiltIn::Pragma},
    };
    for (const auto& [name, builtIn] : builtIns)
        add(names.intern(name), {.builtIn = builtIn});
}

void Expander::add(Name name, Macro macro) {
    macros_[name] = &macroStorage_.emplace_back(macro);
    mayBeMacro_[name.hash(filterBits)] = true;
}

void Expander::define(const MacroDefinition& definition, bool isOpen) {
    add(definition.name, {.definition = &definition, .isOpen = isOpen});
    if (reads_)
        reads_->noteWrite(definition.name);
}

void Expander::undefine(Name name) {
    macros_[name] = nullptr;
    if (reads_)
        reads_->noteWrite(name);
}

void Expander::noteReads(std::span<const Token> tokens) {
    const MacroRead::Depth depth = inCondition_ ? MacroRead::Depth::Value : MacroRead::Depth::Definition;
    for (const Token& token : tokens)
        if (token.isWord())
            reads_->noteRead({token.text, stateOf(token.text), depth});
}

bool Expander::isDefined(Name name) const {
    if (reads_)
        reads_->noteRead({name, stateOf(name), MacroRead::Depth::Presence});
    const Macro* macro = find(name);
    return macro && macro->builtIn != BuiltIn::Defined;
}

std::uint32_t Expander::addOrigin(const Origin& origin, Location cause) {
    if (map_.size() >= limits::expansions)
        throw LimitExceeded(map_.used(cause),
                            fmt::format("macros and includes expand more than {} times", limits::expansions));
    const std::uint32_t id = map_.add(origin);
    if (map_.origin(id).depth > limits::expansionDepth)
        throw LimitExceeded(map_.used(cause), fmt::format("a token passes through more than {} macros",
                                                          limits::expansionDepth));
    return id;
}

void Expander::spend(std::size_t tokens, Location cause) {
    if (!tokens_.spend(tokens))
        throw LimitExceeded(map_.used(cause),
                            fmt::format("the file expands to more than {} tokens", limits::tokens));
}

void Expander::expandUnit(std::vector<Token>& out) {
    expand({0, true}, out);
}

std::vector<Token> Expander::expandOperands(TokenRun run) {
    std::vector<Token> out;
    expandApart(run.tokens, run.origin, out);
    return out;
}

std::span<const Token> Expander::expandCondition(TokenRun run) {
    const ScopedValue mode(inCondition_, true);
    const std::size_t origins = map_.size();
    condition_.clear();
    expandApart(run.tokens, run.origin, condition_);
    map_.truncate(origins);
    return condition_;
}

void Expander::expandApart(std::span<const Token> tokens, std::optional<std::uint32_t> origin,
                           std::vector<Token>& out) {
    frames_.push_back({.next = tokens.data(), .end = tokens.data() + tokens.size(), .origin = origin});
    expand({frames_.size() - 1, false}, out);
}

bool Expander::refill(Input input, bool isIdle) {
    while (frames_.size() > input.base) {
        Frame& frame = frames_.back();
        if (frame.next != frame.end)
            return true;
        if (frame.macro)
            frame.macro->expanding = false;
        if (frame.storage.capacity() != 0)
            spareBuffers_.push_back(std::move(frame.storage));
        frames_.pop_back();
    }
    if (!input.readsFiles)
        return false;
    const TokenRun run = host_.nextRun(isIdle);
    if (run.tokens.empty())
        return false;
    spend(run.tokens.size(), {run.origin, run.tokens[0].offset, 1});
    frames_.push_back(
        {.next = run.tokens.data(), .end = run.tokens.data() + run.tokens.size(), .origin = run.origin});
    return true;
}

Token Expander::take() {
    Frame& frame = frames_.back();
    Token token = *frame.next++;
    if (frame.origin)
        token.setOrigin(*frame.origin);
    return token;
}

void Expander::expand(Input input, std::vector<Token>& out) {
    while (refill(input, true)) {
        Frame& frame = frames_.back();
        const Token* stop = frame.next;
        Macro* macro = nullptr;
        for (; stop != frame.end; ++stop) {
            macro = find(stop->text);
            if (macro)
                break;
        }
        if (reads_)
            noteReads({frame.next, macro ? stop + 1 : stop});
        const auto copied = out.insert(out.end(), frame.next, stop);
        if (frame.origin)
            std::for_each(copied, out.end(), [id = *frame.origin](Token& token) { token.setOrigin(id); });
        frame.next = stop;
        if (macro)
            expandMacro(*macro, take(), input, out);
    }
}

void Expander::expandMacro(Macro& macro, Token name, Input input, std::vector<Token>& out) {
    if (macro.builtIn != BuiltIn::None)
        return expandBuiltIn(macro.builtIn, name, input, out);
    const MacroDefinition& definition = *macro.definition;
    if (macro.expanding)
        name.flags |= Token::Painted;
    if (name.has(Token::Painted) || (macro.isOpen && !inCondition_) ||
        (definition.functionLike && !nextIs(input, TokenKind::LeftParen)))
        return out.push_back(name);

    Arguments arguments;
    arguments.close = name;
    if (definition.functionLike) {
        if (!readArguments(name, definition.variadic ? definition.parameterCount : SIZE_MAX, input,
                           arguments))
            return;
        const std::size_t given = arguments.tokens.empty() && arguments.ends.size() == 1
                                      ? std::min<std::size_t>(definition.parameterCount, 1)
                                      : arguments.ends.size();
        if (given < definition.parameterCount && !definition.variadic && nesting_ < limits::macroNesting)
            splitExpandedArguments(arguments);
        if (given != definition.parameterCount && arguments.ends.size() != definition.parameterCount &&
            !(definition.variadic && given + 1 == definition.parameterCount))
            host_.error(name.location(), fmt::format("macro `{}` takes {} arguments, but is given {}",
                                                     name.text.text(), definition.parameterCount, given));
    }

    const std::uint32_t origin = addOrigin({.kind = Origin::Kind::MacroBody,
                                            .file = definition.file,
                                            .macro = definition.name,
                                            .useFirst = name.location(),
                                            .useLast = arguments.close.location()},
                                           name.location());
    Frame frame{.next = definition.body.data(),
                .end = definition.body.data() + definition.body.size(),
                .origin = origin,
                .macro = &macro};
    if (definition.functionLike || definition.pastes) {
        frame.storage = substitute(definition, arguments, origin);
        frame.next = frame.storage.data();
        frame.end = frame.next + frame.storage.size();
        frame.origin.reset();
    } else {
        spend(definition.body.size(), name.location());
    }
    if (arguments.tokens.capacity() != 0)
        spareBuffers_.push_back(std::move(arguments.tokens));
    macro.expanding = true;
    frames_.push_back(std::move(frame));
}

void Expander::expandBuiltIn(BuiltIn builtIn, const Token& name, Input input, std::vector<Token>& out) {
    const auto number = [&](std::int64_t value) {
        Token& token = out.emplace_back(name);
        token.text = value == 0 || value == 1 ? truthValues_[static_cast<std::size_t>(value)]
                                              : names_.intern(std::to_string(value));
        token.setKind(TokenKind::Number);
    };
    if (reads_ && builtIn != BuiltIn::Defined)
        reads_->spoil();
    if (builtIn == BuiltIn::Counter)
        return number(counter_++);
    const std::span<const SourceFile* const> open = host_.openFiles();
    if (builtIn == BuiltIn::IncludeLevel)
        return number(std::max<std::int64_t>(std::ssize(open) - 1, 0));
    if (builtIn == BuiltIn::BaseFile)
        return out.push_back(
            made(TokenKind::String, stringLiteral(open.empty() ? "" : open[0]->path()), name));
    if (builtIn == BuiltIn::Line || builtIn == BuiltIn::File) {
        const auto [line, file] = host_.presumedPlace(map_.outermost(name.location()));
        return builtIn == BuiltIn::Line ? number(line)
                                        : out.push_back(made(TokenKind::String, stringLiteral(file), name));
    }
    if (builtIn != BuiltIn::Pragma && !inCondition_)
        return out.push_back(name);

    Arguments operand;
    if (nextIs(input, TokenKind::LeftParen))
        readArguments(name, 1, input, operand);
    else if ((builtIn == BuiltIn::Defined && refill(input)) ||
             // ReShade's `exists` needs no parentheses either.
             (builtIn == BuiltIn::HasInclude &&
              (nextIs(input, TokenKind::String) || nextIs(input, TokenKind::Identifier))))
        (operand.tokens = spareBuffer()).push_back(take());

    if (builtIn == BuiltIn::Defined) {
        const bool named = operand.tokens.size() == 1 && operand.tokens[0].isWord();
        if (!named)
            host_.error(name.location(), "expected a macro's name after `defined`");
        number(named && isDefined(operand.tokens[0].text) ? 1 : 0);
    } else if (builtIn == BuiltIn::HasInclude) {
        std::optional<std::string> spelling = includedName(operand.tokens);
        if (!spelling && nesting_ < limits::macroNesting) {
            const ScopedValue deeper(nesting_, nesting_ + 1);
            std::vector<Token> expanded;
            expandApart(operand.tokens, std::nullopt, expanded);
            spelling = includedName(expanded);
        }
        number(spelling && host_.hasInclude(*spelling) ? 1 : 0);
    } else if (builtIn == BuiltIn::HasFeature) {
        number(0);
    }
    if (operand.tokens.capacity() != 0)
        spareBuffers_.push_back(std::move(operand.tokens));
}

bool Expander::readArguments(const Token& name, std::size_t mostArguments, Input input,
                             Arguments& arguments) {
    arguments.tokens = spareBuffer();
    take();
    for (int depth = 0; refill(input);) {
        Token token = take();
        if (token.is(TokenKind::LeftParen)) {
            ++depth;
        } else if (token.is(TokenKind::RightParen) && depth-- == 0) {
            arguments.ends.push_back(arguments.tokens.size());
            arguments.close = token;
            spend(arguments.tokens.size(), name.location());
            return true;
        } else if (token.is(TokenKind::Comma) && depth == 0 && arguments.ends.size() + 1 < mostArguments) {
            arguments.ends.push_back(arguments.tokens.size());
            continue;
        } else if (const Macro* macro = find(token.text); macro && macro->expanding) {
            token.flags |= Token::Painted;
        }
        arguments.tokens.push_back(token);
    }
    host_.error(name.location(),
                fmt::format("the arguments of macro `{}` are never closed", name.text.text()));
    return false;
}

/// To FXC and to Unity, an argument that expands to `a, b` is two.
void Expander::splitExpandedArguments(Arguments& arguments) {
    const ScopedValue deeper(nesting_, nesting_ + 1);
    Arguments split{.close = arguments.close};
    for (std::size_t index = 0; index < arguments.ends.size(); ++index) {
        std::vector<Token> expanded;
        expandApart(arguments[index], std::nullopt, expanded);
        int depth = 0;
        for (const Token& token : expanded) {
            depth += static_cast<int>(token.is(TokenKind::LeftParen)) -
                     static_cast<int>(token.is(TokenKind::RightParen));
            if (depth == 0 && token.is(TokenKind::Comma))
                split.ends.push_back(split.tokens.size());
            else
                split.tokens.push_back(token);
        }
        split.ends.push_back(split.tokens.size());
    }
    arguments = std::move(split);
}

std::vector<Token> Expander::substitute(const MacroDefinition& definition, const Arguments& arguments,
                                        std::uint32_t origin) {
    const Location use = map_.origin(origin).useFirst;
    const ScopedValue deeper(nesting_, nesting_ + 1);
    if (nesting_ > limits::macroNesting)
        throw LimitExceeded(map_.used(use),
                            fmt::format("macro arguments nest more than {} deep", limits::macroNesting));

    const std::span<const Token> body = definition.body;
    const auto isParameter = [&](std::size_t at) {
        return at < body.size() && definition.parameterAt[at] != MacroDefinition::notParameter;
    };
    const auto parameterAt = [&](std::size_t at) {
        return static_cast<std::size_t>(definition.parameterAt[at]);
    };
    // An argument is expanded once however often it is used, so `__COUNTER__` in it counts once.
    std::vector<std::optional<std::vector<Token>>> expanded(definition.parameterCount);
    std::vector<Token> out = spareBuffer();
    std::optional<Token> paster;
    bool hasLeftOperand = false;

    for (std::size_t at = 0; at < body.size(); ++at) {
        Token token = body[at];
        token.setOrigin(origin);
        if (token.is(TokenKind::HashHash)) {
            paster = token;
            continue;
        }
        const std::size_t start = out.size();
        if (token.is(TokenKind::Hash) && isParameter(at + 1)) {
            out.push_back(made(TokenKind::String, stringLiteral(spell(arguments[parameterAt(++at)])), token));
        } else if (!isParameter(at)) {
            out.push_back(token);
        } else if (!expandsBeforePasting_ &&
                   (paster || (at + 1 < body.size() && body[at + 1].is(TokenKind::HashHash)))) {
            appendArgument(arguments[parameterAt(at)], token, out);
        } else {
            std::optional<std::vector<Token>>& tokens = expanded[parameterAt(at)];
            if (!tokens)
                expandApart(arguments[parameterAt(at)], std::nullopt, tokens.emplace(spareBuffer()));
            appendArgument(*tokens, token, out);
        }
        const bool added = out.size() > start;
        spend(out.size() - start, use);
        if (paster && hasLeftOperand) {
            const bool commaBeforeRest = out[start - 1].is(TokenKind::Comma) && definition.variadic &&
                                         isParameter(at) && parameterAt(at) + 1 == definition.parameterCount;
            if (commaBeforeRest && !added)
                out.pop_back();
            else if (added && !commaBeforeRest)
                paste(out, start, *paster);
        }
        hasLeftOperand = !out.empty() && (added || (paster && hasLeftOperand));
        paster.reset();
    }
    for (std::optional<std::vector<Token>>& tokens : expanded)
        if (tokens)
            spareBuffers_.push_back(std::move(*tokens));
    return out;
}

void Expander::appendArgument(std::span<const Token> tokens, const Token& parameter,
                              std::vector<Token>& out) {
    Origin origin = map_.origin(parameter.origin);
    origin.kind = Origin::Kind::MacroArgument;
    std::optional<std::uint32_t> id;
    for (Token token : tokens) {
        if (!id)
            token.flags = ((token.flags & Token::Painted) | (parameter.flags & Token::AfterSpace)) & 7U;
        if (!id || token.origin != origin.before) {
            origin.before = token.origin;
            origin.file = map_.origin(token.origin).file;
            id = addOrigin(origin, origin.useFirst);
        }
        token.setOrigin(*id);
        out.push_back(token);
    }
}

/// Shader code pastes pairs such as `name##.x` that form no one token. Compilers keep the two, and so do we.
void Expander::paste(std::vector<Token>& tokens, std::size_t right, const Token& paster) {
    Token& left = tokens[right - 1];
    const std::string text = std::string(left.text.text()).append(tokens[right].text.text());
    spend(text.size() / 16, paster.location());
    const LexedText joined = lex(text, names_);
    if (joined.tokens.size() != 2)
        return;
    const unsigned spacing = left.flags & Token::AfterSpace;
    left = paster;
    left.text = joined.tokens[0].text;
    left.setKind(joined.tokens[0].kind());
    left.flags = spacing & 7U;
    tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(right));
}

Token Expander::made(TokenKind kind, std::string_view text, Token at) {
    spend(text.size() / 16, at.location());
    at.text = names_.intern(text);
    at.setKind(kind);
    return at;
}

std::vector<Token> Expander::spareBuffer() {
    if (spareBuffers_.empty())
        return {};
    std::vector<Token> buffer = std::move(spareBuffers_.back());
    spareBuffers_.pop_back();
    buffer.clear();
    return buffer;
}

} // namespace clippy
