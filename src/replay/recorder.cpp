#include "replay/recorder.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

#include <utility>

namespace clippy::replay {
namespace {

constexpr std::size_t linesBeforeMark = 4;

/// The steps from `first` to `last`, which all lie on one line.
struct Stretch {
    FileRange place;
    std::uint32_t line = 0;
    std::uint64_t first = 0;
    std::uint64_t last = 0;
    const Mark* mark = nullptr;
    /// How many before it were dropped.
    std::size_t dropped = 0;

    bool isMarked() const { return mark != nullptr; }
    bool sharesLine(const Stretch& other) const {
        return place.file == other.place.file && line == other.line;
    }
};

/// Finds the branch that last sent two lanes different ways. Waves that take turns meet it at two steps.
class SplitFinder final : public ir::LaneObserver {
public:
    SplitFinder(std::array<std::uint32_t, 2> lanes, std::uint64_t until, bool isLockstep)
        : lanes_(lanes), until_(until), isLockstep_(isLockstep) {}

    void executed(const ir::ActiveLanes& active, Index index) override {
        if (active.body()[index].is(Op::If))
            noteBranch(active, active.body()[index]);
        if (++step_ >= until_)
            endRun();
    }

    void synchronized(ir::Fences /*fences*/) override { choices_.clear(); }

    std::vector<Mark> marks;

private:
    struct Choice {
        std::uint64_t step = 0;
        std::optional<bool> isTaken;
    };

    void noteBranch(const ir::ActiveLanes& active, const Instruction& branch) {
        std::array<Choice, 2>& both = choices_[&branch];
        for (const std::size_t which : {0U, 1U})
            if (active.isActive(lanes_[which]))
                both[which] = {step_,
                               active.read(active.body().operand(branch, 0), lanes_[which]).number.isTrue()};
        if (!both[0].isTaken || !both[1].isTaken || both[0].isTaken == both[1].isTaken ||
            (isLockstep_ && both[0].step != both[1].step) || std::max(both[0].step, both[1].step) != step_)
            return;
        marks = {{.step = step_,
                  .role = Row::Role::Splits,
                  .remark = isLockstep_ ? "the lanes split here" : "this wave goes the other way"}};
        if (both[0].step != both[1].step)
            marks.push_back({.step = std::min(both[0].step, both[1].step),
                             .role = Row::Role::Splits,
                             .remark = "this wave goes one way"});
    }

    std::array<std::uint32_t, 2> lanes_;
    std::uint64_t until_;
    bool isLockstep_;
    std::unordered_map<const Instruction*, std::array<Choice, 2>> choices_;
    std::uint64_t step_ = 0;
};

/// Cuts a run into stretches, up to its last mark. Only what one of the two lanes runs counts.
class StretchFinder final : public ir::LaneObserver {
public:
    StretchFinder(const Subject& subject, std::array<std::uint32_t, 2> lanes, std::span<const Mark> marks)
        : subject_(subject), lanes_(lanes), marks_(marks) {}

    void executed(const ir::ActiveLanes& active, Index index) override {
        const Instruction& instruction = active.body()[index];
        const bool isMarked = !marks_.empty() && marks_.front().step == step_;
        const auto [known, isNew] = places_.try_emplace(&instruction);
        if (const std::optional<FileRange> place =
                isNew ? subject_.placeOf(active.body(), instruction) : std::nullopt)
            known->second = {*place, place->file->lineOf(place->begin)};
        const Stretch& here = known->second;
        if (here.place.file && (isMarked || active.isActive(lanes_[0]) || active.isActive(lanes_[1]))) {
            const bool goesOn = !stretches.empty() && stretches.back().sharesLine(here);
            if (!goesOn || (isMarked && stretches.back().mark))
                add({here.place, here.line, goesOn ? stretches.back().last + 1 : step_, step_});
            if (Stretch& stretch = stretches.back(); !stretch.mark)
                stretch = {
                    here.place,     here.line, stretch.first, step_, isMarked ? &marks_.front() : nullptr,
                    stretch.dropped};
        }
        while (!marks_.empty() && marks_.front().step == step_)
            marks_ = marks_.subspan(1);
        ++step_;
        if (marks_.empty())
            endRun();
    }

    std::vector<Stretch> stretches;

private:
    /// Drops those that lie far from any mark, so that a long run takes no room.
    void add(const Stretch& stretch) {
        constexpr std::size_t span = 2 * linesBeforeMark + 2;
        stretches.push_back(stretch);
        if (stretches.size() < span ||
            std::ranges::any_of(std::span(stretches).last(span), &Stretch::isMarked))
            return;
        const auto middle = stretches.end() - linesBeforeMark - 2;
        middle[1].dropped += middle->dropped + 1;
        stretches.erase(middle);
    }

    const Subject& subject_;
    std::array<std::uint32_t, 2> lanes_;
    std::span<const Mark> marks_;
    std::unordered_map<const Instruction*, Stretch> places_;
    std::uint64_t step_ = 0;
};

/// Fills in the lanes of the rows that were kept.
class RowFiller final : public ir::LaneObserver {
public:
    RowFiller(const Subject& subject, std::span<const Stretch> stretches, std::span<const Mark> marks,
              Grid& grid)
        : subject_(subject), stretches_(stretches), marks_(marks), grid_(grid) {}

    void executed(const ir::ActiveLanes& active, Index index) override {
        const std::uint64_t step = step_++;
        if (row_ == stretches_.size())
            return endRun();
        const Stretch& stretch = stretches_[row_];
        if (step < stretch.first)
            return;
        const std::optional<FileRange> place = subject_.placeOf(active.body(), active.body()[index]);
        if (place && place->file == stretch.place.file && place->file->lineOf(place->begin) == stretch.line) {
            noteValues(active, index);
            noteStates(active, active.body()[index], step, step == stretch.last && stretch.mark);
        }
        if (step == stretch.last)
            finishRow();
    }

private:
    /// The components of one expression, by column.
    struct Computed {
        const sema::Expr* expr = nullptr;
        std::vector<std::vector<Datum>> columns;
    };

    /// A lane counts as active on a line if it runs any of it, but at a mark only if it is there.
    void noteStates(const ir::ActiveLanes& active, const Instruction& instruction, std::uint64_t step,
                    bool isMarked) {
        for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
            const std::uint32_t lane = grid_.columns[column].lane;
            LaneState& state = grid_.rows[row_].lanes[column].state;
            if (!active.isActive(lane)) {
                state = isMarked ? LaneState::Inactive : state;
                continue;
            }
            state = active.isHelper(lane) ? LaneState::Helper : LaneState::Active;
            if (isMarked && instruction.is(Op::If))
                state = active.read(active.body().operand(instruction, 0), lane).number.isTrue()
                            ? LaneState::True
                            : LaneState::False;
            for (const Mark& mark : marks_)
                if (mark.step == step && std::ranges::count(mark.lanes, lane) != 0)
                    state = mark.state;
        }
    }

    void noteValues(const ir::ActiveLanes& active, Index index) {
        const Body& body = active.body();
        const Instruction& instruction = body[index];
        const sema::Expr* expr = expressionOf(instruction);
        if (!expr || instruction.is(Op::Insert) ||
            subject_.unit().stream.shown(expr->range).file->isBuiltIn())
            return;
        if (instruction.is(Op::Subscript))
            return note(active, *expr->operands[1], body.operands(instruction));
        if (instruction.is(Op::Handle) && body.access(instruction).stepCount == 1)
            return note(active, *body.stepsOf(body.access(instruction))[0].source->operands[1],
                        body.indicesOf(instruction));
        if (instruction.is(Op::Store))
            return expr->is(sema::Expr::Kind::Assign) ? note(active, *expr, body.storedBy(instruction))
                                                      : void();
        if (instruction.is(Op::If))
            return note(active, *expr, body.operands(instruction));
        if (instruction.is(Op::Intrinsic) && expr->intrinsic->role() > ir::Role::Pure &&
            instruction.operandCount != 0)
            note(active, *expr->operands[expr->address == sema::Expr::noAddress ? 0 : expr->address],
                 body.coordinate(instruction));
        // A variable's plain value comes to light as an operand.
        const bool isPlain =
            instruction.is(Op::Binary) && expr->is(sema::Expr::Kind::Binary) && expr->type->slots == 1;
        for (std::size_t side = 0; isPlain && side < 2; ++side)
            note(active, *expr->operands[side], body.operands(instruction).subspan(side, 1));
        std::vector<Value> results;
        const bool givesAll = instruction.is(Op::Load) || instruction.is(Op::Intrinsic);
        for (std::uint32_t component = 0;
             instruction.hasResult() && component < (givesAll ? std::min(expr->type->slots, 4U) : 1);
             ++component)
            results.emplace_back(index, component);
        note(active, *expr, results);
    }

    void note(const ir::ActiveLanes& active, const sema::Expr& expr, ir::Values values) {
        const auto isConstant = [&](Value value) { return active.body().constant(value).has_value(); };
        if (!expr.type->isNumeric() || expr.type->slots > 4 || std::ranges::all_of(values, isConstant))
            return;
        // A conversion has the tokens of what it converts.
        auto known = std::ranges::find_if(
            computed_, [&](const Computed& other) { return other.expr->range == expr.range; });
        if (known == computed_.end())
            known = computed_.insert(known, {&expr, std::vector<std::vector<Datum>>(grid_.columns.size())});
        if (known->expr != &expr)
            return;
        for (std::size_t column = 0; column < grid_.columns.size(); ++column)
            for (const Value value : active.isActive(grid_.columns[column].lane) ? values : ir::Values())
                known->columns[column].push_back(active.read(value, grid_.columns[column].lane));
    }

    void finishRow() {
        constexpr std::size_t mostValues = 5;
        for (const Computed& computed : std::span(computed_).last(std::min(computed_.size(), mostValues))) {
            const std::size_t size = computed.expr->type->slots;
            for (std::size_t column = 0; column < grid_.columns.size(); ++column) {
                if (computed.columns[column].size() < size)
                    continue;
                std::vector<std::string> components;
                for (const Datum& value : std::span(computed.columns[column]).last(size))
                    components.push_back(textOf(value));
                const bool isOneWord =
                    size == 1 ||
                    std::ranges::all_of(std::span(computed.columns[column]).last(size), &Datum::isUndefined);
                grid_.rows[row_].lanes[column].values.push_back(
                    fmt::format("{} is {}", subject_.quoted(*computed.expr),
                                isOneWord ? components[0] : "(" + join(components, ", ") + ")"));
            }
        }
        computed_.clear();
        ++row_;
    }

    const Subject& subject_;
    std::span<const Stretch> stretches_;
    std::span<const Mark> marks_;
    Grid& grid_;
    std::vector<Computed> computed_;
    std::size_t row_ = 0;
    std::uint64_t step_ = 0;
};

/// 32 lanes at most: 16 round each of the two.
std::vector<Column> chooseColumns(const Subject& subject, const ir::Launch& launch,
                                  std::array<std::uint32_t, 2> lanes) {
    constexpr std::uint32_t half = 16;
    const std::uint32_t first = lanes[0] / half;
    const std::uint32_t second = lanes[1] / half != first ? lanes[1] / half : first ^ 1U;
    const std::vector<std::uint32_t> threads = ir::laneOrder(launch.groupSize);
    std::vector<Column> columns;
    for (std::uint32_t lane = 0; lane < launch.lanes(); ++lane) {
        if (lane / half != first && lane / half != second)
            continue;
        const auto along = [&](std::uint32_t axis) {
            return ir::threadIdValue({.id = ir::ThreadId::InGroup, .component = axis}, launch.groupSize, {},
                                     threads[lane]);
        };
        std::string name = subject.nameOfLane(launch, lane);
        if (subject.hasGroups() && launch.groupSize[0] != launch.lanes())
            name += fmt::format(" ({}, {}, {})", along(0), along(1), along(2));
        else if (subject.entry().stage == Stage::Pixel)
            name += fmt::format(", pixel ({}, {})", along(0) + launch.groups[0][0],
                                along(1) + launch.groups[0][1]);
        // Where each lane runs alone, waves play no part.
        columns.push_back({lane, launch.waveSize == 1 ? lane / 32 : lane / launch.waveSize,
                           subject.hasGroups() ? threads[lane] : lane, std::move(name)});
    }
    return columns;
}

Row rowFor(const Stretch& stretch, std::span<const Mark> marks, std::string_view file, std::size_t columns) {
    const Place place = Place::of(stretch.place);
    Row row{.line = stretch.line, .text = place.lineText, .lanes = std::vector<LaneAtLine>(columns)};
    if (place.file != file)
        row.file = place.path.substr(place.path.rfind('/') + 1);
    for (const Mark& mark : stretch.mark ? marks : std::span<const Mark>()) {
        if (mark.step != stretch.last)
            continue;
        row.role = row.role == Row::Role::Fails ? row.role : mark.role;
        row.remark += (row.remark.empty() ? "" : "; ") + mark.remark;
    }
    return row;
}

} // namespace

Grid record(const Subject& subject, const Evidence& evidence, Scene scene, std::string_view file) {
    Grid grid{.caption = scene.caption,
              .unit = subject.hasGroups() ? "thread" : "lane",
              .columns = chooseColumns(subject, scene.launch, evidence.lanes)};
    if (evidence.partedBefore != 0) {
        SplitFinder finder(evidence.lanes, evidence.partedBefore, scene.launch.order == ir::Order::Lockstep);
        subject.interpreter().run(scene.launch, finder);
        scene.marks.insert(scene.marks.end(), finder.marks.begin(), finder.marks.end());
    }
    std::ranges::stable_sort(scene.marks, {}, &Mark::step);
    StretchFinder finder(subject, evidence.lanes, scene.marks);
    subject.interpreter().run(scene.launch, finder);

    // Two grids share the room.
    const std::size_t before = evidence.scenes.size() == 1 ? linesBeforeMark : linesBeforeMark / 2;
    const std::size_t after = before / 2;
    const std::vector<Stretch>& all = finder.stretches;
    std::vector<Stretch> kept;
    std::size_t skipped = 0;
    for (std::size_t at = 0; at < all.size(); ++at) {
        skipped += all[at].dropped;
        const std::size_t from = at - std::min(at, after);
        if (std::ranges::none_of(std::span(all).subspan(from, std::min(at + before + 1, all.size()) - from),
                                 &Stretch::isMarked)) {
            ++skipped;
            continue;
        }
        kept.push_back(all[at]);
        grid.rows.push_back(rowFor(all[at], scene.marks, file, grid.columns.size()));
        grid.rows.back().skipped = std::exchange(skipped, 0);
    }
    RowFiller filler(subject, kept, scene.marks, grid);
    subject.interpreter().run(scene.launch, filler);
    return grid;
}

} // namespace clippy::replay
