#include "replay/guide.hpp"

#include "machine/long_arrays.hpp"

#include <cmath>
#include <utility>

namespace clippy::replay {
namespace {

class Slicer {
public:
    Slicer(const Body& body, std::vector<Value> values)
        : body_(body), pending_(std::move(values)), followedGuards_(body.guards.size()),
          followed_(body.size()) {
        for (Index index = 1; index < body.size(); ++index) {
            if (body[index].is(Op::Store) || body[index].is(Op::Atomic))
                stores_[body.access(body[index]).root].push_back(index);
            else if (body[index].is(Op::Jump))
                for (Index loop = body.loopOf(index); loop >= body[index].target(); loop = body.loopOf(loop))
                    exits_[loop].push_back(index);
        }
    }

    void addControl(Index index) {
        addGuards(index);
        for (Index loop = body_.loopOf(index); loop != 0; loop = body_.loopOf(loop))
            for (const Index exit : std::exchange(exits_[loop], {}))
                addGuards(exit);
    }

    Influences finish() {
        for (std::size_t next = 0; next < pending_.size(); ++next) {
            const Value value = pending_[next];
            const Instruction& instruction = body_[value];
            addSources(value, instruction);
            if (followed_[value.index()])
                continue;
            followed_[value.index()] = true;
            add(body_.operands(instruction));
            if (const std::optional<ir::Scalar> known = body_.constant(value);
                known && std::abs(known->real()) < 1e10)
                found_.numbers.push_back(known->real());
            for (std::size_t edge = 0; instruction.is(Op::Phi) && edge < instruction.operandCount; ++edge)
                addGuards(body_.edgeInto(instruction, edge));
            if (instruction.is(Op::Carry))
                addControl(value.index());
            for (const Index store : instruction.accessesMemory()
                                         ? std::exchange(stores_[body_.access(instruction).root], {})
                                         : std::vector<Index>()) {
                add(body_.operands(body_[store]));
                addControl(store);
            }
        }
        return std::move(found_);
    }

private:
    void add(ir::Values values) { pending_.insert(pending_.end(), values.begin(), values.end()); }

    void addGuards(Index index) {
        for (std::uint32_t guard = body_[index].guard; guard != 0 && !followedGuards_[guard];
             guard = body_.guards[guard].parent) {
            followedGuards_[guard] = true;
            pending_.push_back(body_.guards[guard].condition);
        }
    }

    void addSources(Value value, const Instruction& instruction) {
        Sources& sources = found_.sources;
        if (instruction.is(Op::Input)) {
            sources.insert(Source::of(body_.input(instruction)));
        } else if (instruction.accessesMemory()) {
            const ir::Access& access = body_.access(instruction);
            const sema::Type* type = access.resource ? access.resource
                                     : access.root   ? access.root->type
                                                     : nullptr;
            if (type && type->is(sema::Family::RawBuffer))
                sources.insert({{access.root, type, 0}, {access.root, type, 1}});
            else if (type)
                sources.insert(
                    Source::of(access.root, type,
                               access.offsetOf(ir::placeOfSlot(*access.type, value.component()).component)));
        } else if (instruction.is(Op::Intrinsic)) {
            const sema::Expr& call = *instruction.source;
            sources.insert({call.intrinsic, nullptr, value.component()});
            if (call.intrinsic->name == "GetDimensions")
                sources.insert(Source{});
            if (!instruction.hasRole(ir::Role::Fetch) && !instruction.hasRole(ir::Role::ImplicitSample))
                return;
            const bool isOneChannel = call.intrinsic->name.starts_with("Gather");
            for (std::uint32_t channel = 0; channel < 4; ++channel)
                if (isOneChannel || channel == value.component())
                    sources.insert(
                        {body_.resourceOf(body_.operand(instruction, 0)), call.operands[0]->type, channel});
        }
    }

    const Body& body_;
    std::vector<Value> pending_;
    std::vector<bool> followedGuards_;
    std::vector<bool> followed_;
    std::unordered_map<const sema::Variable*, std::vector<Index>> stores_;
    std::unordered_map<Index, std::vector<Index>> exits_;
    Influences found_;
};

} // namespace

Influences influencesOn(const Body& body, std::vector<Value> values, std::span<const Index> reached) {
    Slicer slicer(body, std::move(values));
    for (const Index index : reached)
        slicer.addControl(index);
    return slicer.finish();
}

Guide::Guide(const Goal& goal, Goal::Site site) : goal_(goal), site_(site) {
    std::vector<const ir::Guard*> guards;
    for (std::uint32_t guard = body()[site.index].guard; guard != 0; guard = body().guards[guard].parent)
        if (body().guards[guard].branch != 0)
            guards.push_back(&body().guards[guard]);
    std::unordered_set<Index> seen;
    for (auto guard = guards.rbegin(); guard != guards.rend(); ++guard) {
        addTests((*guard)->condition, (*guard)->holds, 6, seen);
        gates_.push_back({(*guard)->branch, (*guard)->holds});
    }
}

void Guide::addTests(Value condition, bool wanted, int depth, std::unordered_set<Index>& seen) {
    const Instruction& instruction = body()[condition];
    if (instruction.is(Op::Binary) && sema::isComparison(instruction.operation)) {
        tests_.try_emplace(condition.index(), Test{gates_.size(), wanted});
        return;
    }
    const bool negates = instruction.is(Op::Unary) && instruction.operation == ir::Operator::Not;
    if (depth == 0 || instruction.kind != ScalarKind::Bool || !seen.insert(condition.index()).second)
        return;
    for (const Value operand : body().operands(instruction))
        addTests(operand, wanted != negates, depth - 1, seen);
    // The left of an `&&` or `||` that branches.
    if (instruction.is(Op::Phi) && body()[instruction.construct()].is(Op::If))
        addTests(body().operand(body()[instruction.construct()], 0), wanted, depth - 1, seen);
}

const Influences& Guide::influences(std::size_t passed) {
    const auto [known, isNew] = influences_.try_emplace(passed);
    if (!isNew)
        return known->second;
    if (passed < gates_.size())
        return known->second = influencesOn(body(), {body().operand(body()[gates_[passed].branch], 0)}, {});
    const Instruction& site = body()[site_.index];
    std::vector<Index> reached = {site_.index};
    const bool spansMemory = goal_.fault == Fault::BlankRead || goal_.fault >= Fault::Race;
    for (Index index = 1; spansMemory && index < body().size(); ++index) {
        const Instruction& other = body()[index];
        if (other.accessesMemory() &&
            (goal_.fault == Fault::Width ? !other.is(Op::Load)
                                         : body().access(other).root == body().access(site).root))
            reached.push_back(index);
    }
    std::vector<Value> values;
    for (const Index index : reached) {
        const Instruction& instruction = body()[index];
        const bool isAboutFlow =
            goal_.fault <= Fault::PartialWave && !instruction.is(Builtin::WaveReadLaneAt);
        const ir::Values operands = isAboutFlow ? ir::Values()
                                    : instruction.accessesMemory() && goal_.fault < Fault::Race
                                        ? body().indicesOf(instruction)
                                        : body().operands(instruction);
        values.insert(values.end(), operands.begin(), operands.end());
    }
    for (Index index = 1; index < site_.index; ++index)
        if (body()[index].is(Builtin::SetMeshOutputCounts) && goal_.fault == Fault::PastEnd)
            values.emplace_back(index);
    return known->second = influencesOn(body(), std::move(values), reached);
}

void Progress::note(const ir::ActiveLanes& active, Index index) {
    const Body& body = active.body();
    const Instruction& instruction = body[index];
    if (&body != &guide_.body())
        return;
    if (instruction.is(Op::If)) {
        const auto gate = std::ranges::lower_bound(guide_.gates(), index, {}, &Guide::Gate::branch);
        const auto passes = [&](std::uint32_t lane) {
            return active.read(body.operand(instruction, 0), lane).number.isTrue() == gate->holds;
        };
        if (gate != guide_.gates().end() && gate->branch == index &&
            std::ranges::any_of(active.lanes(), passes))
            passed_[static_cast<std::size_t>(gate - guide_.gates().begin())] = true;
    }
    if (!instruction.is(Op::Binary) || !sema::isComparison(instruction.operation))
        return;
    const auto test = guide_.tests().find(index);
    if (test == guide_.tests().end() || passed_[test->second.gate])
        return;
    Miss& nearest = misses_.try_emplace(index, Miss{test->second.gate, HUGE_VAL}).first->second;
    for (const std::uint32_t lane : active.lanes()) {
        const double left = active.read(body.operand(instruction, 0), lane).number.real();
        const double right = active.read(body.operand(instruction, 1), lane).number.real();
        const bool helps = active.read(Value(index), lane).number.isTrue() == test->second.wanted;
        const double distance = helps ? 0 : 1 + std::abs(left - right);
        if (distance < nearest.distance)
            nearest = {nearest.gate, distance, {left, right}};
    }
}

std::size_t Progress::gatesPassed() const {
    return static_cast<std::size_t>(std::find(passed_.begin(), passed_.end(), false) - passed_.begin());
}

double Progress::score() const {
    const std::size_t passed = gatesPassed();
    if (passed == passed_.size())
        return static_cast<double>(passed) + (reachedSite ? 1 + closeness : 0);
    double sum = 0;
    for (const auto& [index, miss] : misses_)
        sum += miss.gate == passed ? 1 / (1 + std::sqrt(miss.distance)) : 0;
    return static_cast<double>(passed) + sum / (sum + 1);
}

std::vector<double> Progress::numbersSeen() const {
    const std::size_t passed = gatesPassed();
    std::vector<double> numbers;
    for (const auto& [index, miss] : misses_)
        for (const double operand : miss.operands)
            if (miss.gate == passed && std::abs(operand) < 1e10)
                numbers.push_back(operand);
    return numbers;
}

} // namespace clippy::replay
