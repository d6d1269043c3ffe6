#include "lint/checked_code.hpp"

#include <bit>

namespace clippy::lint {
namespace {

/// Each list is written after its length, so that no two programs give the same words.
class CodeDescriber {
public:
    explicit CodeDescriber(const sema::Unit& unit) : stream_(unit.stream), program_(unit.program) {}

    std::vector<std::uint64_t> run() {
        add(program_.isEffect, program_.entryPoints.size(), program_.functions.size());
        for (const sema::EntryPoint& entry : program_.entryPoints) {
            const std::array<std::uint32_t, 3> size =
                entry.groupSize.value_or(std::array<std::uint32_t, 3>());
            add(entry.function->index, entry.stage, entry.model, size[0], size[1], size[2]);
            addTrees(entry.uniformArguments);
        }
        for (const sema::Function* function : program_.functions)
            addFunction(*function);
        for (const sema::Variable* global : program_.globals)
            if (global->isReferenced)
                addVariable(*global);
        // Types and initializers may nest deeply, so they wait in a list and not on the stack.
        for (std::size_t types = 0, trees = 0; types < types_.size() || trees < trees_.size();) {
            if (types < types_.size()) {
                addDefinition(*types_[types++]);
            } else {
                const sema::Expr& expr = *trees_[trees++];
                addNode(expr);
                addTrees(expr.operands);
            }
        }
        words_.resize(size_);
        return std::move(words_);
    }

private:
    static constexpr std::size_t smallUnit = 8192;

    template <class... Values>
    void add(Values... values) {
        if (size_ + sizeof...(values) > words_.size())
            words_.resize(2 * size_ + smallUnit);
        std::uint64_t* next = &words_[size_];
        size_ += sizeof...(values);
        ((*next++ = static_cast<std::uint64_t>(values)), ...);
    }

    void addToken(std::uint32_t index) {
        const Token& token = stream_.tokens[index];
        const Origin& origin = stream_.map.origin(token.origin);
        const FileRange at = origin.kind == Origin::Kind::File ? FileRange{origin.file, token.offset, 0}
                                                               : stream_.shown(index);
        if (std::exchange(file_, at.file) != at.file)
            add(0, reinterpret_cast<std::uintptr_t>(at.file));
        add(token.text.identity(), at.begin);
    }

    void addFunction(const sema::Function& function) {
        add(function.range.last - function.range.first, function.parameters.size(), function.locals.size(),
            function.expressions.size());
        for (std::uint32_t token = function.range.first; token <= function.range.last; ++token)
            addToken(token);
        addAttributes(function.attributes);
        addType(function.receiver);
        addVariable(function.result);
        for (const sema::Variable* parameter : function.parameters)
            addVariable(*parameter);
        for (const sema::Variable* local : function.locals)
            addType(local->type);
        for (const sema::Expr* expr : function.expressions)
            addNode(*expr);
    }

    void addNode(const sema::Expr& expr) {
        add(static_cast<unsigned>(expr.kind) << 8U | static_cast<unsigned>(expr.op));
        addType(expr.type);
        switch (expr.kind) {
        case sema::Expr::Kind::Constant: return addScalar(expr.constant);
        case sema::Expr::Kind::Variable:
        case sema::Expr::Kind::Field: return addToken(expr.variable->token);
        case sema::Expr::Kind::Call: return addToken(expr.function->token);
        case sema::Expr::Kind::Intrinsic: return add(reinterpret_cast<std::uintptr_t>(expr.intrinsic));
        case sema::Expr::Kind::Swizzle: return add(std::bit_cast<std::uint32_t>(expr.swizzle));
        default: return;
        }
    }

    void addScalar(const sema::Scalar& value) {
        add(value.kind(),
            sema::isFloat(value.kind()) ? std::bit_cast<std::int64_t>(value.real()) : value.integer());
    }

    void addTrees(sema::List<sema::Expr> trees) {
        add(trees.size());
        trees_.insert(trees_.end(), trees.begin(), trees.end());
    }

    void addAttributes(sema::Attributes attributes) {
        add(attributes.size());
        for (const sema::Attribute& attribute : attributes) {
            add(attribute.scope.identity(), attribute.name.identity());
            addTrees(attribute.arguments);
        }
    }

    void addVariable(const sema::Variable& variable) {
        addToken(variable.token);
        add(variable.storage, std::bit_cast<std::uint64_t>(variable.modifiers), variable.semantic.identity(),
            variable.isReferenced, variable.bitWidth, variable.packOffset,
            static_cast<unsigned char>(variable.binding.kind), variable.binding.number,
            variable.binding.space, variable.buffer ? variable.buffer->name.identity() : 0);
        addType(variable.type);
        addAttributes(variable.attributes);
        addTrees({&variable.initializer, variable.initializer ? 1U : 0U});
    }

    /// A number or a vector is spelt on the spot, and any other type by the order in which it was met.
    void addType(const sema::Type* type) {
        if (!type)
            return add(0);
        if (type->kind <= sema::Type::Kind::Matrix && !type->record)
            return add(shapeOf(*type) << 1U | 1U);
        const auto [known, isNew] = typeNumbers_.try_emplace(type, types_.size() + 1);
        if (isNew)
            types_.push_back(type);
        add(known->second << 1U);
    }

    static std::uint64_t shapeOf(const sema::Type& type) {
        return std::uint64_t{type.columns} << 24U | type.rows << 16U |
               static_cast<unsigned>(type.scalar) << 8U | static_cast<unsigned>(type.kind);
    }

    void addDefinition(const sema::Type& type) {
        add(shapeOf(type), type.normalized, type.length, reinterpret_cast<std::uintptr_t>(type.object),
            type.arguments[0], type.arguments[1], type.record ? type.record->fields.size() + 1 : 0);
        addType(type.element);
        if (!type.record)
            return;
        addToken(type.record->token);
        addAttributes(type.record->attributes);
        for (const sema::Variable* field : type.record->fields)
            addVariable(*field);
    }

    const TokenStream& stream_;
    const sema::Program& program_;
    std::vector<std::uint64_t> words_;
    std::size_t size_ = 0;
    const SourceFile* file_ = nullptr;
    std::unordered_map<const sema::Type*, std::uint64_t> typeNumbers_;
    std::vector<const sema::Type*> types_;
    std::vector<const sema::Expr*> trees_;
};

} // namespace

std::vector<std::uint64_t> describeCheckedCode(const sema::Unit& unit) {
    return CodeDescriber(unit).run();
}

} // namespace clippy::lint
