#include "sema/program.hpp"

#include "sema/constants.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace clippy::sema {

std::optional<std::int64_t> Attribute::integer(std::size_t index) const {
    return index < arguments.size() ? foldInteger(*arguments[index]) : std::nullopt;
}

std::string_view Attribute::text() const {
    if (arguments.empty() || !arguments[0]->is(Expr::Kind::String))
        return {};
    return arguments[0]->string->substr(1, arguments[0]->string->size() - 2);
}

const Attribute* findAttribute(Attributes attributes, std::string_view name) {
    for (const Attribute& attribute : attributes)
        if (equalsIgnoringCase(attribute.name.text(), name))
            return &attribute;
    return nullptr;
}

bool Expr::writesOperand(std::size_t index) const {
    if (kind == Kind::Assign)
        return index == 0;
    if (kind == Kind::Intrinsic)
        return index < 16 && (outputs >> index & 1U) != 0;
    if (kind != Kind::Call || (hasReceiver && index == 0))
        return false;
    index -= hasReceiver ? 1 : 0;
    return index < function->parameters.size() && function->parameters[index]->isOutput();
}

const Variable* Expr::rootVariable() const {
    const Expr* part = this;
    while (part->is(Kind::Field) || part->is(Kind::Swizzle) || part->is(Kind::Index) ||
           part->is(Kind::Contents) || part->is(Kind::Convert))
        part = part->operands[0];
    return part->is(Kind::Variable) ? part->variable : nullptr;
}

std::vector<const Function*> reachedFrom(List<Function> roots) {
    std::vector<const Function*> order;
    std::unordered_set<const Function*> seen;
    std::vector<std::pair<const Function*, std::size_t>> stack;
    const auto visit = [&](const Function* function) {
        if (function->body && seen.insert(function).second)
            stack.emplace_back(function, 0);
    };
    for (const Function* root : roots) {
        for (visit(root); !stack.empty();) {
            auto& [function, next] = stack.back();
            if (next < function->calls.size()) {
                visit(function->calls[next++]->function);
            } else {
                order.push_back(function);
                stack.pop_back();
            }
        }
    }
    return order;
}

std::vector<const Expr*> callPath(const Function& from, const Function& to) {
    std::unordered_map<const Function*, std::pair<const Function*, const Expr*>> cameFrom = {{&from, {}}};
    std::vector<const Function*> queue = {&from};
    for (std::size_t next = 0; next < queue.size() && !cameFrom.contains(&to); ++next)
        for (const Expr* call : queue[next]->calls)
            if (cameFrom.try_emplace(call->function, queue[next], call).second)
                queue.push_back(call->function);
    std::vector<const Expr*> path;
    for (auto step = cameFrom[&to]; step.second; step = cameFrom[step.first])
        path.push_back(step.second);
    std::reverse(path.begin(), path.end());
    return path;
}

} // namespace clippy::sema
