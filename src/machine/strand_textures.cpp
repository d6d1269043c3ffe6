// Textures have a full chain of levels. Every sampler wraps, and takes the nearest texel of the nearest
// level.
#include "machine/strand.hpp"
#include "sema/layout.hpp"

#include <cmath>
#include <utility>

namespace clippy::ir {
namespace {

using Trait = sema::ObjectInfo::Trait;
using Position = std::array<double, 4>;

/// Which of a call's arguments play which part. 0 is none.
struct Sampling {
    std::size_t dimensions = 2;
    bool isCube = false;
    bool isArrayed = false;
    bool gathers = false;
    /// What the fourth coordinate of a legacy call is: `lod`, `bias`, `proj` or nothing.
    std::string_view fourth;
    std::uint32_t channel = 0;
    std::size_t compared = 0;
    std::size_t level = 0;
    std::size_t bias = 0;
    std::size_t gradients = 0;
    std::size_t offset = 0;
    bool hasFourOffsets = false;
};

Sampling samplingOf(const Expr& call) {
    const std::string_view name = call.intrinsic->name;
    const auto says = [&](std::string_view part) { return name.find(part) != std::string_view::npos; };
    Sampling how;
    std::size_t next = call.address + 1U;
    if (!call.hasReceiver) {
        how.isCube = says("CUBE");
        how.dimensions = says("1D") ? 1 : says("2D") ? 2 : 3;
        how.gradients = next < call.operands.size() ? next : 0;
        how.fourth = name.substr(how.isCube ? 7 : 5);
        return how;
    }
    const sema::ObjectInfo& texture = *call.operands[0]->type->object;
    how.dimensions = static_cast<std::size_t>(texture.dimensions);
    how.isCube = texture.has(Trait::Cube);
    how.isArrayed = texture.has(Trait::Arrayed);
    how.gathers = says("Gather");
    how.channel = says("Green") ? 1 : says("Blue") ? 2 : says("Alpha") ? 3 : 0;
    how.compared = says("Cmp") ? next++ : 0;
    how.bias = says("Bias") ? next++ : 0;
    how.level = name.ends_with("Level") ? next++ : 0;
    if (says("Grad"))
        how.gradients = std::exchange(next, next + 2);
    if (!how.isCube && next < call.operands.size() && !call.writesOperand(next))
        how.offset = next;
    how.hasFourOffsets = how.gathers && how.offset != 0 && how.offset + 3 < call.operands.size();
    return how;
}

/// A direction as a point of a face, from 0 to 1, and the number of that face.
Position onCube(const Position& direction) {
    std::size_t axis = 0;
    for (const std::size_t other : {1U, 2U})
        if (std::abs(direction[other]) >= std::abs(direction[axis]))
            axis = other;
    const double sign = direction[axis] < 0 ? -1 : 1;
    const double scale = 0.5 / std::max(std::abs(direction[axis]), 1e-30);
    const double right = axis == 0 ? -sign * direction[2] : axis == 1 ? direction[0] : sign * direction[0];
    const double down = axis == 1 ? sign * direction[2] : -direction[1];
    return {right * scale + 0.5, down * scale + 0.5, 2 * static_cast<double>(axis) + (sign < 0 ? 1 : 0),
            direction[3]};
}

std::int64_t wholePart(double value) {
    constexpr double farthest = 1e15;
    return std::isnan(value) ? 0
                             : static_cast<std::int64_t>(std::floor(std::clamp(value, -farthest, farthest)));
}

std::uint32_t levelsOf(std::uint32_t size) {
    return 32U - static_cast<std::uint32_t>(std::countl_zero(size));
}

/// `corner` is which of the four texels of a gather.
std::array<std::int64_t, 4> texelAt(const Sampling& how, Position point, const Position& offset,
                                    std::uint32_t size, std::int64_t level, std::uint32_t corner) {
    if (how.isCube)
        point = onCube(point);
    const std::int64_t side = std::max(size >> level, 1U);
    std::array<std::int64_t, 4> texel{0, 0, 0, level};
    for (std::size_t axis = 0; axis < (how.isCube ? 2 : how.dimensions); ++axis) {
        const bool isFar = axis == 0 ? corner == 1 || corner == 2 : corner < 2;
        const double shift = !how.gathers ? 0 : isFar ? 0.5 : -0.5;
        texel[axis] =
            (wholePart(point[axis] * static_cast<double>(side) + shift + offset[axis]) % side + side) % side;
    }
    const std::int64_t layer =
        how.isArrayed ? std::clamp<std::int64_t>(wholePart(point[how.dimensions] + 0.5), 0, size - 1) : 0;
    if (how.isCube)
        texel[2] = 6 * layer + wholePart(point[2]);
    else if (how.isArrayed)
        texel[how.dimensions] = layer;
    return texel;
}

} // namespace

void Strand::sample(Index at, const Instruction& instruction) {
    constexpr std::uint64_t stepsInSample = 24;
    const Expr& call = *instruction.source;
    if (call.is(Builtin::WriteFeedback))
        return;
    if (call.type->isUnknown() || (call.hasReceiver && !call.operands[0]->type->is(sema::Family::Texture)))
        return giveUnknown(at);
    spend(stepsInSample * active_.size());
    const Sampling how = samplingOf(call);
    const std::uint32_t size = machine_.launch.resourceSize;
    const Values coordinate = body().coordinate(instruction);
    Data results;
    for (const std::uint32_t lane : active_) {
        const Datum handle = read(body().operand(instruction, 0), lane);
        Datum worst = Datum().with(handle.state);
        const auto realOf = [&](const Datum& value) {
            worst = worst.with(value.state);
            return value.number.real();
        };
        const auto argumentAt = [&](std::size_t argument) {
            Position position{};
            const Values values = argument == 0 ? Values() : body().argument(instruction, argument);
            for (std::size_t axis = 0; axis < std::min(values.size(), position.size()); ++axis)
                position[axis] = realOf(read(values[axis], lane));
            return position;
        };
        Position point = argumentAt(call.address);
        const double divisor = how.fourth == "proj" && point[3] != 0 ? point[3] : 1;
        double level =
            how.fourth == "lod" || how.fourth == "bias" ? point[3] : argumentAt(how.level + how.bias)[0];
        if (how.gradients != 0 || instruction.hasRole(Role::ImplicitSample)) {
            double widest = 0;
            for (const std::size_t direction : {0U, 1U}) {
                Position slope = argumentAt(how.gradients == 0 ? 0 : how.gradients + direction);
                for (std::size_t axis = 0;
                     how.gradients == 0 && axis < std::min(how.dimensions, coordinate.size()); ++axis)
                    slope[axis] = realOf(derivative(coordinate[axis], lane, direction == 1, false)) / divisor;
                widest = std::max(widest, std::hypot(slope[0], slope[1], slope[2]));
            }
            if (how.isCube)
                widest /= 2 * std::max({std::abs(point[0]), std::abs(point[1]), std::abs(point[2]), 1e-30});
            level += std::log2(widest * size);
        }
        for (std::size_t axis = 0; axis < how.dimensions; ++axis)
            point[axis] /= divisor;
        const double clamped = level > 0 ? std::min<double>(level, levelsOf(size) - 1) : 0;

        results.clear();
        Memory::Address address{.cell = resourceIn(handle, call.operands[0]->type, nullptr),
                                .space = Space::ReadOnly,
                                .kind = how.compared != 0 ? ScalarKind::Float : call.type->scalar};
        for (std::uint32_t component = 0; component < call.type->slots; ++component) {
            if (call.is(Builtin::CalculateLod)) {
                const bool isClamped = !call.intrinsic->name.ends_with("Unclamped");
                results.push_back({Scalar::ofFloat(ScalarKind::Float, isClamped ? clamped : level)});
                continue;
            }
            if (component == 0 || how.gathers)
                address.cell.coordinates =
                    texelAt(how, point, argumentAt(how.offset + (how.hasFourOffsets ? component : 0)), size,
                            wholePart(clamped + 0.5), component);
            address.cell.offset = how.gathers ? how.channel : component;
            Datum texel = machine_.memory.read(address, lane).before;
            if (how.compared != 0)
                texel.number = Scalar::ofFloat(ScalarKind::Float,
                                               argumentAt(how.compared)[0] <= texel.number.real() ? 1 : 0);
            results.push_back(texel);
        }
        for (Datum& result : results)
            result = result.with(worst.state);
        // The status of a tiled resource.
        results.push_back({Scalar::ofInteger(ScalarKind::Uint, 1)});
        writeResults(at, lane, results);
    }
}

/// `GetDimensions`.
void Strand::measure(Index at, const Instruction& instruction) {
    const Expr& call = *instruction.source;
    const sema::Type& type = *call.operands[0]->type;
    if (!type.object || type.is(sema::Family::HeapResource))
        return giveUnknown(at);
    const std::uint32_t size = machine_.launch.resourceSize;
    const bool takesLevel = !call.writesOperand(1);
    for (const std::uint32_t lane : active_) {
        machine_.measured.insert(resourceIn(read(body().operand(instruction, 0), lane), &type, nullptr).root);
        const Datum level = takesLevel ? read(body().operand(instruction, 1), lane) : Datum();
        Data results;
        const auto add = [&](std::uint64_t number) {
            results.push_back(
                Datum{Scalar::ofInteger(ScalarKind::Uint, static_cast<std::int64_t>(number))}.with(
                    level.state));
        };
        for (int axis = 0; axis < (type.object->has(Trait::Cube) ? 2 : type.object->dimensions); ++axis)
            add(type.is(sema::Family::RawBuffer)
                    ? 4 * size
                    : std::max(size >> std::clamp<std::int64_t>(level.number.integer(), 0, 31), 1U));
        if (type.object->has(Trait::Arrayed))
            add(size);
        // Last come the levels, the samples or the stride.
        add(type.is(sema::Family::Texture) ? levelsOf(size)
            : type.is(sema::Family::MultisampleTexture)
                ? 4
                : sema::packedExtent(*type.element).value_or(sema::Extent()).size);
        writeResults(at, lane, results);
    }
}

} // namespace clippy::ir
