// A climb over defines. Take a header that a shader includes with no flags:
//
//     #ifdef ON_GPU
//     typedef float3 Vec;
//     #endif
//
// `Vec` does not resolve, and an inactive branch declares it, so the next attempt defines `ON_GPU`. That may
// bring in more code with needs of its own, so a step stands if it mends what it aimed at. In the end, the
// reading with the least trouble wins.

#include "lint/inference.hpp"

#include "lint/branch_solver.hpp"
#include "preprocess/expander.hpp"

#include <algorithm>
#include <set>

namespace clippy::lint {
namespace {

struct Remedy {
    Choices choices;
    /// The problems that it should end.
    std::vector<const Problem*> aims;
};

bool isSameProblem(const Problem& a, const Problem& b) {
    return a.subject.empty() ? a.at == b.at && a.message == b.message : a.subject == b.subject;
}

bool isSyntaxError(const Problem& problem) {
    return problem.kind == Problem::Kind::Parse && !problem.involvesUnknownName;
}

std::size_t troubleOf(const Reading& reading) {
    constexpr std::size_t ofErrorDirective = 20;
    constexpr std::size_t ofOtherFault = 4;
    std::size_t trouble = reading.unit->abandoned ? SIZE_MAX / 2 : 0;
    for (const Problem& problem : reading.unit->problems)
        if (!isOpenName(problem, reading.choices) || problem.isErrorDirective)
            trouble += problem.isErrorDirective                    ? ofErrorDirective
                       : problem.kind == Problem::Kind::Unresolved ? 1
                                                                   : ofOtherFault;
    return trouble;
}

bool declaresAt(std::span<const Token> tokens, std::size_t at) {
    if (at == 0 || at + 1 == tokens.size())
        return at > 0 && tokens[at - 1].text == "define";
    const Token& before = tokens[at - 1];
    const bool followsType =
        (before.isName() && (at < 2 || !tokens[at - 2].is(TokenKind::Hash))) || before.is(TokenKind::Greater);
    return before.text == "define" || before.is(TokenKind::Struct) || before.is(TokenKind::Namespace) ||
           (followsType && !tokens[at].has(Token::StartsLine) && precedenceOf(tokens[at + 1].kind()) == 0);
}

class RemedyFinder {
public:
    RemedyFinder(Session& session, const Plan& plan, const Reading& reading)
        : session_(session), plan_(plan), reading_(reading), unit_(*reading.unit),
          solver_(unit_.stream, session.cache, plan.job.givenDefines) {}

    /// The likeliest first.
    std::vector<Remedy> run() {
        constexpr std::size_t mostLookedAt = 8;
        std::set<BranchId> seen;
        for (const Problem& problem : unit_.problems)
            if (seen.size() < mostLookedAt)
                leaveBranchOf(problem, seen);
        leaveHostIncludes();
        // In a header, an unknown name is most often its includer's.
        if (!plan_.statesAllDefines &&
            (!unit_.program.entryPoints.empty() ||
             !session_.factsOf(session_.cache.lexed(*plan_.job.file)).entries.empty()))
            takeDeclaringBranches();
        return std::move(remedies_);
    }

private:
    void add(const std::optional<Choices>& choices, std::vector<const Problem*> aims) {
        const auto undoes = [&](const Choice& choice) {
            return std::ranges::count(reading_.choices, choice.replaces, &Choice::replaces) != 0;
        };
        if (choices && std::ranges::none_of(*choices, undoes) &&
            std::ranges::count(remedies_, *choices, &Remedy::choices) == 0)
            remedies_.push_back({*choices, std::move(aims)});
    }

    /// Turning off just any code that has a problem would hide it, so only an `#error` and foreign code
    /// count.
    void leaveBranchOf(const Problem& problem, std::set<BranchId>& seen) {
        const std::vector<Branch>& taken = unit_.stream.taken;
        for (auto branch = taken.rbegin(); branch != taken.rend(); ++branch) {
            if (branch->file->source != problem.at.file || !branch->range().contains(problem.at))
                continue;
            if (!seen.insert(branch->id()).second || !(problem.isErrorDirective || isForeignCode(*branch)))
                continue;
            for (const Branch& other : unit_.stream.inactive)
                if (other.file == branch->file && other.start().conditional == branch->start().conditional &&
                    !isForeignCode(other))
                    add(solver_.toTake(other), {&problem});
            add(solver_.toAvoid(*branch), {&problem});
            return;
        }
    }

    /// A header that both sides share includes the host's own unless a define says that this is a shader.
    /// That branch shows no C++ itself, but a flood of syntax errors follows it.
    void leaveHostIncludes() {
        constexpr std::size_t flood = 10;
        const auto isHostHeader = [](std::string_view path) {
            return path.ends_with(".h") || path.ends_with(".hpp");
        };
        std::vector<const Problem*> errors;
        for (const Problem& problem : unit_.problems)
            if (problem.kind == Problem::Kind::Parse && isHostHeader(problem.at.file->path()))
                errors.push_back(&problem);
        if (errors.size() < flood)
            return;
        for (const Branch& branch : unit_.stream.taken) {
            const std::vector<Directive>& directives = branch.file->directives;
            if (branch.file->source == errors[0]->at.file)
                return;
            if (!isHostHeader(branch.file->source->path()) || branch.directive + 1 >= directives.size())
                continue;
            const Directive& first = directives[branch.directive + 1];
            if (first.kind == Directive::Kind::Include &&
                isHostHeader(includedName(branch.file->operands(first)).value_or("")))
                add(solver_.toAvoid(branch), errors);
        }
    }

    void takeDeclaringBranches() {
        NameMap<const Problem*> unknown;
        std::vector<const Problem*> all;
        for (const Problem& problem : unit_.problems) {
            if (problem.kind != Problem::Kind::Unresolved || problem.isErrorDirective ||
                isOpenName(problem, reading_.choices))
                continue;
            unknown[session_.cache.names.intern(problem.subject)] = &problem;
            all.push_back(&problem);
        }
        if (all.empty())
            return;
        std::vector<std::pair<const Branch*, std::vector<const Problem*>>> declaring;
        std::vector<const Branch*> including;
        for (const Branch& branch : unit_.stream.inactive) {
            const std::span<const Token> tokens = branch.tokens();
            std::vector<const Problem*> aims;
            for (std::size_t at = 0; at < tokens.size(); ++at)
                if (const Problem* problem =
                        tokens[at].is(TokenKind::Identifier) ? unknown.get(tokens[at].text) : nullptr;
                    problem && declaresAt(tokens, at) && std::ranges::count(aims, problem) == 0)
                    aims.push_back(problem);
            if (!aims.empty() && !isForeignCode(branch))
                declaring.emplace_back(&branch, std::move(aims));
            else if (includesDeclaration(branch, all))
                including.push_back(&branch);
        }
        std::ranges::stable_sort(declaring, std::greater(),
                                 [](const auto& entry) { return entry.second.size(); });
        for (auto& [branch, aims] : declaring)
            add(solver_.toTake(*branch), std::move(aims));
        for (const Branch* branch : including)
            add(solver_.toTake(*branch), all);
    }

    /// Whether the branch includes a header that mentions one of the names.
    bool includesDeclaration(const Branch& branch, std::span<const Problem* const> problems) const {
        const std::vector<Directive>& directives = branch.file->directives;
        const std::array open = {branch.file->source};
        for (std::uint32_t at = branch.directive + 1; at < branch.start().next && at < directives.size();
             ++at) {
            const std::optional<std::string> name = directives[at].kind == Directive::Kind::Include
                                                        ? includedName(branch.file->operands(directives[at]))
                                                        : std::nullopt;
            const std::string path =
                name ? plan_.job.options.includes.find(session_.cache.files, *name, false, open) : "";
            const SourceFile* header = path.empty() ? nullptr : session_.cache.files.load(path).file.get();
            if (!header)
                continue;
            const FileFacts& facts = session_.factsOf(session_.cache.lexed(*header));
            if (std::ranges::any_of(problems, [&](const Problem* problem) {
                    return facts.mentions.contains(session_.cache.names.intern(problem->subject));
                }))
                return !isForeignCode(branch);
        }
        return false;
    }

    Session& session_;
    const Plan& plan_;
    const Reading& reading_;
    const sema::Unit& unit_;
    BranchSolver solver_;
    std::vector<Remedy> remedies_;
};

bool mends(const Remedy& remedy, const sema::Unit& before, const sema::Unit& after) {
    const auto isGone = [&](const Problem* aim) {
        return std::ranges::none_of(after.problems,
                                    [&](const Problem& problem) { return isSameProblem(*aim, problem); });
    };
    return !after.abandoned && std::ranges::any_of(remedy.aims, isGone) &&
           after.program.entryPoints.size() >= before.program.entryPoints.size() &&
           std::ranges::count_if(after.problems, isSyntaxError) <=
               std::ranges::count_if(before.problems, isSyntaxError);
}

Reading readWith(Session& session, const Plan& plan, Choices choices) {
    return {sema::analyze(session.cache, *plan.job.file, withChoices(plan.job, choices).options),
            std::move(choices)};
}

} // namespace

bool isOpenName(const Problem& problem, const Choices& choices) {
    return std::ranges::any_of(
        choices, [&](const Choice& choice) { return choice.isOpen && choice.replaces == problem.subject; });
}

Reading readInferring(Session& session, const Plan& plan, const Choices& choices) {
    constexpr std::size_t mostAttempts = 12;
    constexpr std::size_t mostFailures = 3;
    Reading current = readWith(session, plan, choices);
    Reading best;
    const Problems original = current.unit->problems;
    std::vector<Choices> tried;
    std::size_t failures = 0;
    for (bool advanced = true; advanced && !current.unit->problems.empty() && !current.unit->abandoned;) {
        advanced = false;
        for (const Remedy& remedy : RemedyFinder(session, plan, current).run()) {
            if (tried.size() == mostAttempts || failures == mostFailures ||
                std::ranges::count(tried, remedy.choices) != 0)
                continue;
            tried.push_back(remedy.choices);
            Reading next = readWith(session, plan, joinChoices(current.choices, remedy.choices));
            advanced = mends(remedy, *current.unit, *next.unit);
            if (!advanced) {
                ++failures;
                continue;
            }
            std::swap(current, next);
            if (!best.unit || troubleOf(next) < troubleOf(best))
                best = std::move(next);
            break;
        }
    }
    if (best.unit && troubleOf(best) <= troubleOf(current))
        current = std::move(best);
    // What only our own defines bring about is not the user's error.
    for (Problem& problem : current.unit->problems)
        problem.followsGuess =
            problem.followsGuess ||
            (current.choices != choices && std::ranges::none_of(original, [&](const Problem& known) {
                 return isSameProblem(known, problem);
             }));
    return current;
}

} // namespace clippy::lint
