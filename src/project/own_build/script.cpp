#include "project/own_build/script.hpp"

#include "settings/compiler_arguments.hpp"
#include "support/scoped.hpp"
#include "support/text.hpp"

namespace clippy::own_build {
namespace {

constexpr std::size_t stepsOfStatement = 100;

/// `dxc` or `fxc` for a variable with a name such as `DXC_PATH`; else empty.
std::string compilerInName(const std::string& variable) {
    constexpr std::string_view endings[] = {"",    "exe", "path",     "exepath",
                                            "bin", "cmd", "compiler", "executable"};
    std::string name = lowerCase(variable);
    std::erase(name, '_');
    for (const char* compiler : {"dxc", "fxc"})
        if (const std::size_t at = name.rfind(compiler);
            at != std::string::npos && isAmong(std::string_view(name).substr(at + 3), endings))
            return compiler;
    return {};
}

std::optional<Compiler> compilerAtEndOf(std::string_view text) {
    return compilerNamed(withoutQuotes(std::string(text.substr(text.find_last_of(textMarks) + 1))));
}

/// What is true of a variable whichever value it has: the words that both start with.
std::string commonValue(const std::string& a, const std::string& b) {
    if (a == b || (compilerAtEndOf(a) && (compilerAtEndOf(a) == compilerAtEndOf(b) || b == unsetText)))
        return a;
    if (a == unsetText && compilerAtEndOf(b))
        return b;
    const auto endsWord = [](const std::string& text, std::size_t at) {
        return at == text.size() || text[at] == ' ' || text[at] == elementMark;
    };
    auto length = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
    while (length > 0 && !(endsWord(a, length) && endsWord(b, length)))
        --length;
    return length == 0 ? unknownText : (length < a.size() ? a : b).substr(0, length + 1) + unknownMark;
}

} // namespace

void ScriptFollower::follow(std::span<const Step> steps) {
    const ScopedValue deeper(depth_, depth_ + 1);
    for (const Step& step : steps) {
        requireShallow(depth_, step.offset);
        reading_.spend(stepsOfStatement);
        for (const std::string& word : step.words)
            reading_.spend(word.size());
        switch (step.kind) {
        case Step::Kind::Command: command(step); break;
        case Step::Kind::Branch: followBranch(step); break;
        case Step::Kind::Loop: followLoop(step); break;
        case Step::Kind::Function: functions_[lowerCase(step.words[0])] = &step; break;
        case Step::Kind::Label: break;
        }
        if (jump_ != Jump::None)
            return;
    }
}

/// Where the condition can't be told, the commands of both sides count.
void ScriptFollower::followBranch(const Step& branch) {
    if (const Truth truth = branch.words.empty() ? std::nullopt : test(branch)) {
        follow(*truth ? branch.body : branch.otherwise);
        return;
    }
    payForCopy();
    State other = state_;
    follow(branch.body);
    const Jump firstJump = std::exchange(jump_, Jump::None);
    std::swap(state_, other);
    follow(branch.otherwise);
    if (firstJump != Jump::None)
        return;
    if (std::exchange(jump_, Jump::None) != Jump::None)
        state_ = std::move(other);
    else
        merge(other);
}

void ScriptFollower::payForCopy() {
    for (const auto& [name, value] : state_.variables)
        reading_.spend(name.size() + value.size() + 1);
    for (const std::string& folder : state_.folders)
        reading_.spend(folder.size());
}

void ScriptFollower::merge(const State& other) {
    for (const auto& [name, value] : other.variables)
        state_.variables.try_emplace(name, unsetText);
    for (auto& [name, value] : state_.variables) {
        const auto found = other.variables.find(name);
        value = commonValue(value, found == other.variables.end() ? unsetText : found->second);
    }
    if (workingFolder() != other.folders.back())
        state_.folders.back() = unknownText;
}

void ScriptFollower::followLoop(const Step& loop) {
    for (std::string& value : valuesOf(loop)) {
        assign(loop.words[0], std::move(value));
        follow(loop.body);
        if (jump_ == Jump::Return || jump_ == Jump::Goto || std::exchange(jump_, Jump::None) == Jump::Break)
            return;
    }
}

std::string ScriptFollower::variable(const std::string& name) const {
    const auto found = state_.variables.find(name);
    const std::string& value = found == state_.variables.end() ? unsetText : found->second;
    reading_.spend(value.size());
    // Where the compiler is installed is often left to the environment, or to a search.
    if (value == unsetText || value == unknownText)
        if (std::string compiler = compilerInName(name); !compiler.empty())
            return compiler;
    return value;
}

void ScriptFollower::assign(const std::string& name, std::string value) {
    state_.variables[name] = std::move(value);
}

void ScriptFollower::openScope() {
    payForCopy();
    outerScopes_.push_back(state_.variables);
}

void ScriptFollower::closeScope() {
    if (outerScopes_.empty())
        return;
    state_.variables = std::move(outerScopes_.back());
    outerScopes_.pop_back();
}

std::string ScriptFollower::argument(std::size_t number) const {
    if (number == 0)
        return reading_.file.path();
    if (number > arguments_.size())
        return callDepth_ > 0 ? "" : unsetText;
    reading_.spend(arguments_[number - 1].size());
    return arguments_[number - 1];
}

std::string ScriptFollower::fullPath(const std::string& path) const {
    return isKnown(path) && isKnown(workingFolder()) ? resolveUserPath(workingFolder(), path) : unknownText;
}

bool ScriptFollower::changeFolder(std::string_view name, const std::string& path) {
    if (name == "cd")
        state_.folders.back() = fullPath(path);
    else if (name == "pushd" && state_.folders.size() < deepestNesting)
        state_.folders.push_back(fullPath(path));
    else if (name == "popd" && state_.folders.size() > 1)
        state_.folders.pop_back();
    return name == "cd" || name == "pushd" || name == "popd";
}

void ScriptFollower::compile(std::span<const std::string> words, std::size_t offset) {
    constexpr std::string_view launchers[] = {"wine", "wine64", "exec", "time", "env", "command", "call"};
    while (!words.empty() && !compilerAtEndOf(words[0]) &&
           (isAmong(words[0], launchers) || !isKnown(words[0])))
        words = words.subspan(1);
    const std::optional<Compiler> compiler = words.empty() ? std::nullopt : compilerAtEndOf(words[0]);
    if (!compiler)
        return;
    Words line(words.begin(), words.end());
    line[0] = compiler == Compiler::Dxc ? "dxc" : compiler == Compiler::Slang ? "slangc" : "fxc";
    reading_.addCommand(line, workingFolder(), offset);
}

const Step* ScriptFollower::findFunction(const std::string& name) const {
    const auto found = functions_.find(lowerCase(name));
    return found == functions_.end() ? nullptr : found->second;
}

void ScriptFollower::call(Words arguments, const std::function<void()>& body) {
    constexpr int deepestCall = 8;
    if (callDepth_ == deepestCall)
        return;
    const ScopedValue deeper(callDepth_, callDepth_ + 1);
    const ScopedValue given(arguments_, std::move(arguments));
    const ScopedValue ownScopes(outerScopes_, {});
    body();
    while (!outerScopes_.empty())
        closeScope();
    jump_ = Jump::None;
}

} // namespace clippy::own_build
