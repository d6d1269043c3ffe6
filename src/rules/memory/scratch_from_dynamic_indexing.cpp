#include "rules/frame/context.hpp"
#include "sema/constants.hpp"

namespace clippy::rules::scratch_from_dynamic_indexing {
namespace {

constexpr Option options[] = {{"max-dwords", 16}};

void check(Context& context) {
    const std::int64_t largest = context.option("max-dwords");
    context.forEach(Op::Subscript, [&](const Instance& instance, Index index, const Instruction& subscript) {
        const sema::Variable* array = subscript.source->rootVariable();
        const bool isPrivate =
            array && (array->storage == sema::Storage::Local || array->storage == sema::Storage::Static) &&
            !array->isConstant();
        const sema::Type& type = *subscript.source->operands[0]->type;
        const Value position = instance.body.operand(subscript, 0);
        if (!isPrivate || type.withoutArrays().object || type.components <= largest ||
            !instance.fact(position).variesWithin(Scope::Wave))
            return;
        if ((array->initializer && sema::isConstant(*array->initializer) && array->has(Modifier::Static)) ||
            !context.isFirstVisit(array))
            return;
        context
            .report(instance, index,
                    fmt::format("`{}` holds {} values and is indexed per lane, so it may move from registers "
                                "to scratch memory",
                                array->name.text(), type.components))
            .explain(analysis::explainValue(instance, position, Scope::Wave))
            .help("index it with constants in an unrolled loop, or keep it in groupshared memory");
    });
}

} // namespace

extern const Rule rule = {
    .id = "scratch-from-dynamic-indexing",
    .category = "memory",
    .group = Group::Pedantic,
    .fix = FixKind::None,
    .summary = "a large local array with a per-lane index",
    .check = check,
    .options = options,
};

} // namespace clippy::rules::scratch_from_dynamic_indexing
