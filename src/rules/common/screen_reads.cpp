#include "rules/common/screen_reads.hpp"

namespace clippy::rules {
namespace {

bool isFetchedOrStepped(const Instruction& source) {
    return source.is(Op::Carry) || source.hasRole(Role::Fetch) || source.hasRole(Role::ImplicitSample) ||
           (source.is(Op::Load) && source.operandCount > 1);
}

/// Its vertices come from their ids alone, as those of a triangle that covers the screen do.
bool coversScreen(const Instance& vertex) {
    const Body& body = vertex.body;
    return !vertex.all(Op::Input).empty() && vertex.all(Op::Load).empty() && vertex.all(Op::Opaque).empty() &&
           std::ranges::all_of(vertex.all(Op::Input), [&](Index input) {
               return body.input(body[input]).element.hasSemantic("SV_VertexID");
           });
}

bool isScreenPass(Context& context) {
    bool hasVertexShader = false;
    for (const Instance* other : context.instances()) {
        if (other->entry.stage == Stage::Vertex && !coversScreen(*other))
            return false;
        hasVertexShader = hasVertexShader || other->entry.stage == Stage::Vertex;
    }
    return hasVertexShader;
}

/// Before the split, the shader read level 0 at this very place, as it does across the layers of a G-buffer.
bool followsTopLevelRead(const Instance& instance, Index sample, Values coordinate) {
    const Body& body = instance.body;
    return std::ranges::any_of(instance.all(Builtin::SampleLevel), [&](Index other) {
        const Instruction& read = body[other];
        if (other > sample || instance.flow(other).variesWithin(Scope::Quad) || !read.source->hasReceiver)
            return false;
        const Values level = body.argument(read, read.source->address + 1U);
        const std::optional<sema::Scalar> number = level.empty() ? std::nullopt : body.constant(level[0]);
        return number && !number->isTrue() &&
               std::ranges::equal(body.coordinate(read), coordinate,
                                  [&](Value a, Value b) { return body.same(a, b); });
    });
}

/// A tap of a filter: in a whole loop within the split, at the pixel's own place plus an offset that all
/// share.
bool isFilterTap(const Instance& instance, Index sample, Values coordinate) {
    const Body& body = instance.body;
    const Index split = instance.flow(sample).branch;
    return split != 0 && body.loopOf(sample) > split && std::ranges::all_of(coordinate, [&](Value value) {
               const Instruction& sum = body[body.resolve(value)];
               return sum.is(Op::Input) ||
                      ((sum.isBinary(Operator::Add) || sum.isBinary(Operator::Subtract)) &&
                       body[body.resolve(body.operand(sum, 0))].is(Op::Input) &&
                       !instance.fact(body.operand(sum, 1)).variesWithin(Scope::Quad));
           });
}

} // namespace

bool readsScreenImage(Context& context, const Instance& instance, Index sample, Values coordinate) {
    if (!instance.body[sample].hasRole(Role::ImplicitSample))
        return false;
    context.countSteps(instance.all(Builtin::SampleLevel).size(), *instance.body[sample].source);
    return followsTopLevelRead(instance, sample, coordinate) || isFilterTap(instance, sample, coordinate) ||
           (instance.entry.stage == Stage::Pixel &&
            !instance.queries.dependsOn<isFetchedOrStepped>(coordinate) && isScreenPass(context));
}

} // namespace clippy::rules
