#include "replay/world.hpp"

#include "support/text.hpp"

#include <fmt/core.h>

#include <cmath>

namespace clippy::replay {
namespace {

using Shape = Pattern::Shape;

/// From 0 up to 1, in steps that a float holds exactly.
double fractionOf(std::uint64_t hash) {
    return static_cast<double>(hash >> 52U) / 4096;
}

/// The same component in the first element of each array that it lies in.
std::int64_t fieldOf(const sema::Type& type, std::int64_t component) {
    if (type.is(sema::Type::Kind::Array))
        return fieldOf(*type.element, component % std::max(type.element->components, 1U));
    for (const sema::Variable* field :
         type.is(sema::Type::Kind::Struct) ? type.record->fields : sema::List<sema::Variable>())
        if (component >= field->component && component - field->component < field->type->components)
            return field->component + fieldOf(*field->type, component - field->component);
    return component;
}

double valueOf(const Pattern& pattern, ScalarKind kind, std::uint64_t place, double position) {
    const std::uint64_t hash = ir::mixed(pattern.salt, place);
    switch (pattern.shape) {
    case Shape::Fixed: return pattern.low;
    case Shape::Ramp: return pattern.low + pattern.high * position;
    case Shape::Either: return hash % pattern.odds == 0 ? pattern.high : pattern.low;
    case Shape::Noise: break;
    }
    if (sema::isFloat(kind))
        return pattern.low + (pattern.high - pattern.low) * fractionOf(hash);
    return pattern.low +
           static_cast<double>(hash % (static_cast<std::uint64_t>(pattern.high - pattern.low) + 1));
}

std::string describePattern(const Pattern& pattern, ScalarKind kind, std::string_view unit) {
    const std::string low = ir::Scalar::ofFloat(kind, pattern.low).text();
    const std::string high = ir::Scalar::ofFloat(kind, pattern.high).text();
    if (pattern.shape == Shape::Fixed || (low == high && pattern.shape != Shape::Ramp))
        return unit.empty() ? low : fmt::format("{} in every {}", low, unit);
    if (pattern.shape == Shape::Ramp)
        return fmt::format("{}, and {} more with each {}", low, high, unit);
    if (pattern.shape == Shape::Either)
        return fmt::format("{} in one {} of {}, else {}", high, unit, pattern.odds, low);
    return fmt::format("from {} to {}, by {}", low, high, unit);
}

bool isPerPrimitive(const ir::Input& input, ScalarKind kind) {
    return !sema::isFloat(kind) || input.element.modifiers.has(Modifier::NoInterpolation);
}

} // namespace

Source Source::of(const sema::Variable* root, const sema::Type* type, std::int64_t offset) {
    const sema::Type* layout = layoutOf(*type);
    return {root, type, layout ? fieldOf(*layout, offset) : offset};
}

World::World(const Subject& subject, const std::vector<double>& numbers, std::uint64_t seed,
             std::size_t attempt)
    : subject_(&subject), numbers_(&numbers), seed_(ir::mixed(seed, attempt)) {
    const auto threads = static_cast<double>(subject.hasGroups() ? subject.entry().threads() : 32);
    const std::array counts = {5.0, std::floor(threads * 0.6) + 1, 2 * threads, 3.0, 1.0, 1000.0, threads};
    constexpr std::array ranges = {7.0, 63.0, 255.0, 1.0, 4095.0, 3.0};
    count_ = counts[attempt % counts.size()];
    dataRange_ = ranges[attempt % ranges.size()];
    Dice dice(seed_);
    wildness_ = attempt < 4 ? 0 : dice.pick<std::size_t>({0, 20, 50});
    neighbourAxis_ = attempt % 3 == 2 ? 1 : 0;
    // There the wave lies across the corner of tiles of any usual size.
    if (subject.entry().stage == Stage::Pixel && attempt % 2 == 1)
        group_ = {124, 126, 0};
    if (attempt >= 4 && dice.percent(50))
        changeSetting(dice);
}

ir::Launch World::launch(std::uint32_t width, std::size_t groupCount) {
    ir::Launch launch{.groupSize = subject_->shape(width),
                      .groups = {group_},
                      .waveSize = width,
                      .waveOpsIncludeHelpers =
                          subject_->entry().attribute("WaveOpsIncludeHelperLanes") != nullptr,
                      .resourceSize = resourceSize_};
    for (ir::GroupId next = group_; launch.groups.size() < groupCount; launch.groups.push_back(next))
        ++next[neighbourAxis_];
    // A triangle's edge crosses the first quad, and leaves each quad a pixel.
    if (wantsHelpers && subject_->entry().stage == Stage::Pixel)
        launch.uncovered = (uncovered_ | 1U) & 0x7777'7777'7777'7777U;
    launch.memory = [this](const ir::Cell& cell, ScalarKind kind) { return inMemory(cell, kind); };
    launch.input = [this, columns = launch.groupSize[0]](const ir::Input& input, ScalarKind kind,
                                                         std::uint32_t lane) {
        return ofInput(input, kind, lane, columns);
    };
    launch.system = [this](const sema::Intrinsic& call, std::uint32_t component, ScalarKind kind,
                           std::uint32_t lane, std::uint64_t ray) {
        const Entry& entry = entryFor({&call, nullptr, component}, kind, [&](Entry& made) {
            made.name =
                fmt::format("{}(){}", call.name, component == 0 ? "" : fmt::format("[{}]", component));
            made.unit = call.behaviour.result > sema::Scope::Lane && call.receivers.has(sema::Family::Global)
                            ? ""
                            : "lane";
        });
        return valueOf(entry.pattern, entry.kind, ir::mixed(ray, lane), lane);
    };
    return launch;
}

template <class Describe>
const World::Entry& World::entryFor(const Source& source, ScalarKind kind, Describe describe) {
    const auto [known, isNew] = positions_.try_emplace(source, entries_.size());
    if (isNew) {
        Entry& entry = entries_.emplace_back(Entry{.source = source, .kind = kind});
        describe(entry);
        Dice dice(ir::mixed(seed_, entries_.size()));
        entry.pattern = dice.percent(wildness_) ? randomPattern(dice, entry) : plainPattern(dice, entry);
    }
    return entries_[known->second];
}

double World::inMemory(const ir::Cell& cell, ScalarKind kind) {
    Source source = Source::of(cell.root, cell.type, cell.offset);
    const bool isRaw = cell.type->is(sema::Family::RawBuffer);
    const std::int64_t field = source.field;
    source.field = isRaw && sema::isFloat(kind) ? 1 : field;
    const sema::Type* layout = layoutOf(*cell.type);
    const Entry& entry = entryFor(source, kind, [&](Entry& made) {
        const sema::ObjectInfo* object = cell.type->object;
        const bool hasElements = object && object->family != sema::Family::ConstantBuffer;
        const std::string path = layout ? pathTo(*layout, cell.offset, false) : "";
        made.name = fmt::format("{}{}{}", cell.root ? cell.root->name.text() : "a resource",
                                hasElements ? "[]" : "", path);
        made.unit = !hasElements             ? (path.find("[]") == std::string::npos ? "" : "element")
                    : object->dimensions > 1 ? "texel"
                    : isRaw                  ? (sema::isFloat(kind) ? "float" : "word")
                                             : "element";
    });
    const sema::Type* element = layout && layout->is(sema::Type::Kind::Array) ? layout->element : nullptr;
    const std::int64_t position = cell.coordinates[0] / (isRaw ? 4 : 1) + cell.coordinates[1] +
                                  (cell.offset - field) / (element ? std::max(element->components, 1U) : 1);
    return valueOf(entry.pattern, entry.kind, ir::hashOfPosition(cell), static_cast<double>(position));
}

/// Each quad may lie in a triangle of its own, across which an input is linear.
double World::ofInput(const ir::Input& input, ScalarKind kind, std::uint32_t lane, std::uint32_t columns) {
    const bool isPixel = subject_->entry().stage == Stage::Pixel;
    const std::uint32_t quad = lane / 4;
    const std::uint32_t quadsInRow = std::max(columns / 2, 1U);
    const std::uint32_t x = quad % quadsInRow * 2 + lane % 2;
    const std::uint32_t y = quad / quadsInRow * 2 + lane / 2 % 2;
    if (isPixel && input.component < 2 &&
        (input.element.hasSemantic("SV_Position") || input.element.hasSemantic("VPOS")))
        return (input.component == 0 ? x : y) + group_[input.component] + 0.5;
    const bool isFlat = isPixel && isPerPrimitive(input, kind);
    const Entry& entry = entryFor(Source::of(input), kind, [&](Entry& made) {
        const sema::SignatureElement& element = input.element;
        made.name = fmt::format(
            "{}{}{}", element.root == element.variable ? "" : std::string(element.root->name.text()) + ".",
            element.variable->name.text(), pathTo(*element.variable->type, input.component, true));
        made.unit = isFlat ? "triangle" : isPixel ? "pixel" : "lane";
    });
    const Pattern& pattern = entry.pattern;
    if (!isPixel || isFlat)
        return valueOf(pattern, kind, isFlat ? quad : lane, isFlat ? quad : lane);
    if (pattern.shape == Shape::Ramp)
        return valueOf(pattern, kind, 0, input.component == 1 ? y : x);
    // Two opposite corners fix the plane, and the other two lie between them.
    const double first = valueOf(pattern, kind, std::uint64_t{2} * quad, 0);
    const double last = valueOf(pattern, kind, std::uint64_t{2} * quad + 1, 0);
    const double across = fractionOf(ir::mixed(~pattern.salt, quad));
    return first + (last - first) * (lane % 2 * across + (lane >> 1U & 1U) * (1 - across));
}

double World::randomNumber(Dice& dice, ScalarKind kind) const {
    if (kind == ScalarKind::Bool)
        return dice.pick({0.0, 1.0});
    const bool isSeen = !numbers_->empty() && dice.percent(45);
    const double seen = isSeen ? (*numbers_)[dice.below(numbers_->size())] : 0;
    if (sema::isFloat(kind)) {
        if (isSeen)
            return seen * dice.pick({1.0, 1.0, 0.5, 2.0, 1.25});
        return dice.percent(40) ? static_cast<double>(dice.below(20) + 1) / 20
                                : dice.pick({0.0, 0.0, 1.0, 1.0, -1.0, 2.0, 4.0, 10.0, 100.0, 0.01, -0.25});
    }
    const auto threads = static_cast<double>(subject_->hasGroups() ? subject_->entry().threads() : 32);
    const double number = isSeen             ? seen + dice.pick({0.0, 0.0, 1.0, -1.0})
                          : dice.percent(60) ? static_cast<double>(dice.below(9))
                                             : dice.pick({threads / 2 + 1, threads - 1, threads, 2 * threads,
                                                          16.0, 32.0, 255.0, 1000.0, 65535.0, -1.0});
    return ir::Scalar::ofFloat(sema::bytesOf(kind) == 8 ? ScalarKind::Uint : kind, number).real();
}

Pattern World::plainPattern(Dice& dice, const Entry& entry) const {
    const bool isBool = entry.kind == ScalarKind::Bool;
    if (entry.unit.empty())
        return {.low = sema::isFloat(entry.kind) ? static_cast<double>(dice.below(16) + 5) / 20
                       : isBool                  ? 1
                                                 : count_};
    if (hasOrderlyData && sema::isInteger(entry.kind))
        return {.shape = Shape::Ramp, .high = 1};
    return {.shape = Shape::Noise,
            .high = sema::isFloat(entry.kind) || isBool ? 1 : dataRange_,
            .salt = dice.next()};
}

Pattern World::randomPattern(Dice& dice, const Entry& entry) const {
    Pattern pattern{.low = randomNumber(dice, entry.kind)};
    if (entry.unit.empty() || dice.percent(20))
        return pattern;
    pattern.high = randomNumber(dice, entry.kind);
    pattern.salt = dice.next();
    pattern.odds = dice.pick({2U, 2U, 8U, 32U});
    pattern.shape =
        dice.pick({Shape::Noise, Shape::Noise, Shape::Noise, Shape::Either, Shape::Either, Shape::Ramp});
    if (pattern.shape != Shape::Either && dice.percent(60))
        pattern.low = 0;
    if (pattern.shape == Shape::Noise && pattern.low > pattern.high)
        std::swap(pattern.low, pattern.high);
    if (pattern.shape == Shape::Ramp && dice.percent(70))
        pattern.high = sema::isFloat(entry.kind) ? 0.125 : 1;
    return pattern;
}

void World::changeSetting(Dice& dice) {
    if (subject_->entry().stage == Stage::Pixel && dice.percent(50))
        group_ = {dice.pick({0U, 4U, 124U, 636U}), dice.pick({0U, 2U, 126U, 358U}), 0};
    else if (subject_->entry().stage != Stage::Pixel && dice.percent(50))
        group_ = {dice.pick({0U, 0U, 1U, 2U, 7U}), dice.pick({0U, 0U, 0U, 1U}), 0};
    else if (dice.percent(60))
        resourceSize_ = dice.pick({5U, 13U, 50U, 64U, 256U, 1024U});
    else
        uncovered_ = dice.next();
}

void World::mutate(Dice& dice, const Sources& likely) {
    std::vector<std::size_t> candidates;
    for (std::size_t at = 0; at < entries_.size(); ++at)
        if (likely.contains(entries_[at].source))
            candidates.push_back(at);
    for (auto changes = dice.pick<std::size_t>({1, 1, 2, 3, candidates.size() / 3 + 1}); changes > 0;
         --changes) {
        if (entries_.empty() || dice.percent(10)) {
            changeSetting(dice);
            continue;
        }
        const bool isLikely = !candidates.empty() && dice.percent(90);
        Entry& entry =
            entries_[isLikely ? candidates[dice.below(candidates.size())] : dice.below(entries_.size())];
        entry.pattern = randomPattern(dice, entry);
    }
}

std::vector<GivenInput> World::describe(const Sources& wanted, const ir::Launch& launch) const {
    std::vector<GivenInput> inputs;
    for (const Entry& entry : entries_)
        if (wanted.contains(entry.source))
            inputs.push_back({entry.name, describePattern(entry.pattern, entry.kind, entry.unit)});
    if (wanted.contains(Source{}))
        inputs.push_back({"size of each resource", std::to_string(resourceSize_)});
    std::vector<std::string> groups;
    for (const ir::GroupId& group : launch.groups)
        groups.push_back(fmt::format("({}, {}, {})", group[0], group[1], group[2]));
    if (subject_->hasGroups())
        inputs.push_back({groups.size() == 1 ? "group" : "groups", join(groups, " and ")});
    else if (subject_->entry().stage == Stage::Pixel && group_ != ir::GroupId{})
        inputs.push_back({"first pixel", fmt::format("({}, {})", group_[0], group_[1])});
    return inputs;
}

} // namespace clippy::replay
