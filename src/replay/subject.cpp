#include "replay/subject.hpp"

#include "ir/lower.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

namespace clippy::replay {
namespace {

bool fxcCompiles(const sema::Unit& unit, const sema::EntryPoint& entry) {
    const ShaderModel model = entry.model != 0 ? entry.model : unit.target.profile.model;
    return unit.target.compiler != Compiler::Dxc &&
           (model != 0 ? model < 600 : unit.program.isEffect || unit.target.compiler == Compiler::Fxc);
}

} // namespace

Subject::Subject(const sema::Unit& unit, sema::EntryPoint entry, ir::Summaries& summaries)
    : unit_(unit), entry_(std::move(entry)),
      module_(ir::lower(entry_, summaries,
                        {.hlslVersion = fxcCompiles(unit, entry_) ? 2016 : unit.target.hlslVersion})),
      interpreter_(module_, true) {
    for (const sema::Function* function : entry_.reached)
        for (const sema::Expr* call : function->intrinsicCalls)
            crossesLanes_ = crossesLanes_ || call->intrinsic->takesGradient() ||
                            call->intrinsic->name.find("Wave") != std::string_view::npos ||
                            call->intrinsic->isQuadOperation();
}

bool Subject::isForFxc() const {
    return fxcCompiles(unit_, entry_);
}

bool Subject::allowsWaveSize(std::uint32_t size) const {
    return size == nearestWaveSize(size);
}

std::uint32_t Subject::nearestWaveSize(std::uint32_t wanted) const {
    if (entry_.minWaveSize != 0)
        wanted = std::clamp(wanted, entry_.minWaveSize, std::max(entry_.minWaveSize, entry_.maxWaveSize));
    return std::bit_floor(std::clamp(wanted, 4U, 128U));
}

std::array<std::uint32_t, 3> Subject::shape(std::uint32_t waveSize) const {
    const std::uint32_t width = std::clamp(waveSize / 2, 2U, 8U);
    return entry_.groupSize.value_or(std::array{width, std::max(waveSize / width, 2U), 1U});
}

std::string Subject::nameOfLane(const ir::Launch& launch, std::uint32_t lane) const {
    return hasGroups() ? fmt::format("thread {}", ir::laneOrder(launch.groupSize)[lane])
                       : fmt::format("lane {}", lane);
}

std::optional<FileRange> Subject::placeOf(const Body& body, const Instruction& instruction) const {
    // An inlined call leaves only the block of its function.
    const bool isCall = instruction.is(Op::Block) && instruction.site != 0 &&
                        body[instruction.region].site != instruction.site;
    const sema::Expr* expr = isCall ? body.sites[instruction.site].call : expressionOf(instruction);
    if (!expr && !instruction.statement)
        return std::nullopt;
    FileRange place = unit_.stream.shown(expr ? expr->range : instruction.statement->range);
    for (std::uint32_t site = instruction.site; place.file->isBuiltIn(); site = body.sites[site].parent) {
        if (site == 0)
            return std::nullopt;
        place = unit_.stream.shown(body.sites[site].call->range);
    }
    return place;
}

std::string Subject::quoted(const sema::Expr& expr) const {
    constexpr std::uint32_t mostTokens = 20;
    const std::uint32_t last = std::min(expr.range.last, expr.range.first + mostTokens);
    return fmt::format("`{}{}`", unit_.stream.spelling({expr.range.first, last}),
                       last < expr.range.last ? " ..." : "");
}

std::optional<std::string> whyNotRunnable(const sema::EntryPoint& entry) {
    constexpr std::uint32_t mostThreads = 1024;
    if (!entry.groupSize)
        return Stages{Stage::Compute, Stage::Mesh, Stage::Amplification}.has(entry.stage)
                   ? std::optional<std::string>("the size of its thread group is not known")
                   : std::nullopt;
    if (std::ranges::max(*entry.groupSize) > mostThreads || entry.threads() == 0 ||
        entry.threads() > mostThreads)
        return "no GPU runs a thread group of that size";
    return std::nullopt;
}

const sema::Expr* expressionOf(const Instruction& instruction) {
    const bool isStatement = instruction.is(Op::Loop) || instruction.is(Op::Jump) ||
                             (instruction.is(Op::Discard) && instruction.operandCount == 0);
    return isStatement ? nullptr : instruction.source;
}

std::string textOf(const Datum& value) {
    return value.isKnown() ? value.number.text() : value.isUndefined() ? "undefined" : "not known";
}

const sema::Type* layoutOf(const sema::Type& type) {
    if (!type.object)
        return &type;
    return type.element && type.element->components != 0 && !type.is(sema::Family::RawBuffer) ? type.element
                                                                                              : nullptr;
}

std::string pathTo(const sema::Type& type, std::int64_t component, bool namesElements) {
    using Kind = sema::Type::Kind;
    if (type.is(Kind::Array)) {
        const std::int64_t stride = std::max(type.element->components, 1U);
        return (namesElements ? fmt::format("[{}]", component / stride) : "[]") +
               pathTo(*type.element, component % stride, namesElements);
    }
    if (type.is(Kind::Vector))
        return type.columns <= 4 ? fmt::format(".{}", "xyzw"[component & 3]) : fmt::format("[{}]", component);
    if (type.is(Kind::Matrix))
        return fmt::format("[{}][{}]", component / type.columns, component % type.columns);
    for (const sema::Variable* field :
         type.is(Kind::Struct) ? type.record->fields : sema::List<sema::Variable>())
        if (component >= field->component && component - field->component < field->type->components)
            return fmt::format(".{}{}", field->name.text(),
                               pathTo(*field->type, component - field->component, namesElements));
    return {};
}

std::string nameOfCell(const ir::Cell& cell) {
    std::string name(cell.root ? cell.root->name.text() : "a resource");
    if (const sema::ObjectInfo* object = cell.type->object; object && object->isResource()) {
        if (cell.root && cell.root->type != cell.type)
            name += fmt::format("[{}]", cell.descriptor);
        std::vector<std::string> coordinates;
        for (int axis = 0; axis < std::clamp(object->coordinates(), 1, 3); ++axis)
            coordinates.push_back(std::to_string(cell.coordinates[static_cast<std::size_t>(axis)]));
        name += "[" + join(coordinates, ", ") + "]";
    }
    const sema::Type* layout = layoutOf(*cell.type);
    return "`" + name + (layout ? pathTo(*layout, cell.offset, true) : "") + "`";
}

} // namespace clippy::replay
