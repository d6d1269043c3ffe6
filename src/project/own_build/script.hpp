#pragma once

#include "project/own_build/build_reading.hpp"
#include "project/own_build/partial_text.hpp"

#include <functional>
#include <map>

/// What batch, shell and PowerShell scripts have in common.
namespace clippy::own_build {

using Words = std::vector<std::string>;

struct Step {
    enum class Kind : std::uint8_t {
        Command,
        /// `words` are its condition. With none, it is not known whether `body` runs.
        Branch,
        /// `words` are its variable, then what that runs over.
        Loop,
        /// `words` are its name, then its parameters.
        Function,
        Label,
    };

    Kind kind = Kind::Command;
    std::size_t offset = 0;
    /// As they are written.
    Words words = {};
    std::vector<Step> body = {};
    std::vector<Step> otherwise = {};
};

using Steps = std::vector<Step>;

/// Parts the elements of an array in a variable's text.
inline constexpr char elementMark = '\3';

/// Follows a script's variables to its compiler lines. It starts no program and changes no file.
class ScriptFollower {
public:
    explicit ScriptFollower(BuildReading& reading) : reading_(reading), state_{.folders = {reading.folder}} {}
    virtual ~ScriptFollower() = default;
    ScriptFollower(const ScriptFollower&) = delete;
    ScriptFollower& operator=(const ScriptFollower&) = delete;

    void follow(std::span<const Step> steps);

protected:
    enum class Jump : std::uint8_t { None, Continue, Break, Return, Goto };

    virtual void command(const Step& step) = 0;
    virtual Truth test(const Step& branch) = 0;
    virtual Words valuesOf(const Step& loop) = 0;

    std::string variable(const std::string& name) const;
    bool hasVariable(const std::string& name) const { return state_.variables.contains(name); }
    void assign(const std::string& name, std::string value);
    /// What is assigned in a scope is forgotten when it closes, which is at the latest when its call ends.
    void openScope();
    void closeScope();
    /// Counted from 1.
    std::string argument(std::size_t number) const;

    const std::string& workingFolder() const { return state_.folders.back(); }
    /// Absolute, as far as it is known.
    std::string fullPath(const std::string& path) const;
    /// Takes `cd`, `pushd` and `popd`. False for any other command.
    bool changeFolder(std::string_view name, const std::string& path);

    /// Takes the line if it starts DXC or FXC.
    void compile(std::span<const std::string> words, std::size_t offset);
    const Step* findFunction(const std::string& name) const;
    /// Runs `body` with those arguments, unless calls are nested too deep.
    void call(Words arguments, const std::function<void()>& body);
    /// An exit outside a function mostly follows a check of the machine, so the script is read on.
    void leave() { jump_ = callDepth_ > 0 ? Jump::Return : Jump::None; }

    BuildReading& reading_;
    Words arguments_;
    Jump jump_ = Jump::None;

private:
    using Variables = std::map<std::string, std::string>;

    struct State {
        Variables variables = {};
        /// The working folder comes last.
        Words folders;
    };

    void followBranch(const Step& branch);
    void followLoop(const Step& loop);
    void merge(const State& other);
    void payForCopy();

    State state_;
    std::vector<Variables> outerScopes_;
    std::map<std::string, const Step*> functions_;
    int callDepth_ = 0;
    int depth_ = 0;
};

} // namespace clippy::own_build
