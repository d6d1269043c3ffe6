#include "lint/checked_code.hpp"

#include "preprocess/predefined.hpp"

#include <bit>
#include <cstring>
#include <unordered_set>

namespace clippy::lint {
namespace {

/// Each permutation has one of its own.
bool isCommandLine(const SourceFile& file) {
    return file.isBuiltIn() && file.path() == commandLineName;
}

/// Each list is written after its length, so that no two programs give the same words.
class CodeDescriber {
public:
    explicit CodeDescriber(const sema::Unit& unit) : stream_(unit.stream), program_(unit.program) {}

    /// Each result lasts until the next call.
    const std::vector<std::uint32_t>& describe(TokenRange range) {
        restart();
        addTokens(range.first, range.last + 1);
        return words_;
    }

    const std::vector<std::uint32_t>& describeText(std::span<const syntax::UnnamedDeclaration> unnamed) {
        restart();
        add(stream_.files.size(), stream_.pragmas.size());
        for (const LexedFile* file : stream_.files)
            add(isCommandLine(*file->source) ? 0 : reinterpret_cast<std::uintptr_t>(file));
        for (const Pragma& pragma : stream_.pragmas)
            add(reinterpret_cast<std::uintptr_t>(pragma.words.data()));
        for (const MacroEvent& event : stream_.macroEvents)
            if (!event.definition || !isCommandLine(*event.definition->file))
                add(event.definition ? reinterpret_cast<std::uintptr_t>(event.definition)
                                     : event.name.identity());
        add(std::uintptr_t{0});
        std::uint32_t next = 0;
        for (const syntax::UnnamedDeclaration& skipped : unnamed)
            addTokens(std::exchange(next, skipped.range.last + 1), skipped.range.first);
        addTokens(next, static_cast<std::uint32_t>(stream_.tokens.size() - 1));
        return words_;
    }

    const std::vector<std::uint32_t>& describe(const sema::Function& function) {
        restart();
        addFunction(function);
        return words_;
    }

    /// Comes after all the functions, since it has the types that they use.
    const std::vector<std::uint32_t>& describeRest(std::span<const std::uint32_t> functions) {
        restart();
        add(program_.isEffect, program_.entryPoints.size(), program_.functions.size());
        for (const sema::EntryPoint& entry : program_.entryPoints) {
            const std::array<std::uint32_t, 3> size =
                entry.groupSize.value_or(std::array<std::uint32_t, 3>());
            add(entry.function->index, entry.stage, entry.model, size[0], size[1], size[2]);
            addTrees(entry.uniformArguments);
        }
        words_.insert(words_.end(), functions.begin(), functions.end());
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
        return words_;
    }

private:
    /// Marks among the offsets of tokens.
    static constexpr std::uint32_t otherFile = UINT32_MAX;
    static constexpr std::uint32_t spelt = UINT32_MAX - 1;

    bool isFromMacro(const Token& token) const {
        return stream_.map.origin(token.origin).kind != Origin::Kind::File;
    }

    void restart() {
        words_.clear();
        file_ = nullptr;
        fileOrigin_ = UINT32_MAX;
    }

    /// A value of 64 bits takes two words.
    template <class Value>
    void addOne(Value value) {
        words_.push_back(static_cast<std::uint32_t>(value));
        if constexpr (sizeof(Value) > sizeof(std::uint32_t))
            words_.push_back(static_cast<std::uint32_t>(static_cast<std::uint64_t>(value) >> 32U));
    }

    template <class... Values>
    void add(Values... values) {
        (addOne(values), ...);
    }

    /// Its place in a file tells a token, unless a macro gave it.
    void addToken(std::uint32_t index) {
        const Token& token = stream_.tokens[index];
        if (token.origin != fileOrigin_)
            return addFromOtherOrigin(index);
        add(token.offset);
    }

    void addTokens(std::uint32_t first, std::uint32_t end) {
        const std::span<const Token> tokens = stream_.tokens;
        while (first < end) {
            std::uint32_t last = first;
            while (last < end && tokens[last].origin == fileOrigin_)
                ++last;
            words_.resize(words_.size() + (last - first));
            std::ranges::transform(tokens.subspan(first, last - first), words_.end() - (last - first),
                                   &Token::offset);
            if (last < end)
                addFromOtherOrigin(last++);
            // The place of a macro's first token tells those of the rest.
            for (; last < end && isFromMacro(tokens[last - 1]) && isFromMacro(tokens[last]); ++last)
                add(spelt, tokens[last].text.identity());
            first = last;
        }
    }

    void addFromOtherOrigin(std::uint32_t index) {
        const Token& token = stream_.tokens[index];
        const FileRange at = stream_.shown(index);
        if (std::exchange(file_, at.file) != at.file) {
            add(otherFile, reinterpret_cast<std::uintptr_t>(at.file));
            fileOrigin_ = UINT32_MAX;
        }
        if (!isFromMacro(token))
            fileOrigin_ = token.origin;
        else
            add(spelt, token.text.identity());
        add(at.begin);
    }

    void addFunction(const sema::Function& function) {
        add(function.range.last - function.range.first, function.parameters.size(), function.locals.size(),
            function.expressions.size());
        addTokens(function.range.first, function.range.last + 1);
        addAttributes(function.attributes);
        addType(function.receiver);
        addVariable(function.result);
        for (const sema::Variable* parameter : function.parameters)
            addVariable(*parameter);
        for (const sema::Variable* local : function.locals)
            addType(local->type);
        for (const sema::Expr* expr : function.expressions)
            if (!followsFromRest(*expr))
                addNode(*expr);
    }

    /// Whether the tokens, the locals and the other nodes settle it.
    static bool followsFromRest(const sema::Expr& expr) {
        using Kind = sema::Expr::Kind;
        return expr.is(Kind::Variable) ? expr.variable->storage <= sema::Storage::Parameter
               : expr.is(Kind::Convert)
                   ? !expr.isExplicit
                   : Flags<Kind>{Kind::Swizzle, Kind::Unary, Kind::Binary, Kind::Assign}.has(expr.kind);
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

    /// A struct goes by its place and size here, and its fields follow in the unit's own list.
    void addType(const sema::Type* type) {
        for (; type && !type->record && type->kind > sema::Type::Kind::Matrix; type = type->element)
            add(shapeOf(*type) << 1U, type->normalized, type->length,
                reinterpret_cast<std::uintptr_t>(type->object), type->arguments[0], type->arguments[1]);
        add(type ? shapeOf(*type) << 2U | (type->record ? 3U : 1U) : 0U);
        if (!type || !type->record)
            return;
        add(type->components, stream_.tokens[type->record->token].offset, type->record->name.identity());
        if (seenTypes_.insert(type).second)
            types_.push_back(type);
    }

    static std::uint32_t shapeOf(const sema::Type& type) {
        return type.columns << 16U | type.rows << 12U | static_cast<unsigned>(type.scalar) << 8U |
               static_cast<unsigned>(type.kind);
    }

    void addDefinition(const sema::Type& type) {
        add(type.record->fields.size());
        addToken(type.record->token);
        addAttributes(type.record->attributes);
        for (const sema::Variable* field : type.record->fields)
            addVariable(*field);
    }

    const TokenStream& stream_;
    const sema::Program& program_;
    std::vector<std::uint32_t> words_;
    const SourceFile* file_ = nullptr;
    /// An origin that is `file_` itself.
    std::uint32_t fileOrigin_ = UINT32_MAX;
    std::unordered_set<const sema::Type*> seenTypes_;
    std::vector<const sema::Type*> types_;
    std::vector<const sema::Expr*> trees_;
};

} // namespace

bool CheckedCode::BySizeThenBytes::operator()(const Words& a, const Words& b) const {
    return a.size() != b.size() ? a.size() < b.size()
                                : std::memcmp(a.data(), b.data(), std::span(a).size_bytes()) < 0;
}

CheckedCode::Text CheckedCode::describeText(SourceCache& cache, const sema::UnitOptions& options,
                                            const sema::Unit& unit,
                                            std::vector<syntax::UnnamedDeclaration>& unnamed) const {
    CodeDescriber describer(unit);
    Text text{.whole = describer.describeText(unnamed)};
    std::vector<Name> fresh;
    for (const syntax::UnnamedDeclaration& skipped : unnamed) {
        if (!skipped.isInMainFile || skipped.isVariable || options.checksOnlyReached)
            continue;
        if (const Words& words = describer.describe(skipped.range); !unnamed_.contains(words)) {
            text.unnamed.push_back(words);
            fresh.push_back(skipped.name);
        }
    }
    if (!fresh.empty())
        unnamed = sema::findUnnamed(cache, options, unit.stream, std::move(fresh));
    return text;
}

void CheckedCode::addText(Text text) {
    texts_.insert(std::move(text.whole));
    for (Words& function : text.unnamed)
        unnamed_.insert(std::move(function));
}

bool CheckedCode::add(const sema::Unit& unit) {
    CodeDescriber describer(unit);
    numbers_.clear();
    for (const sema::Function* function : unit.program.functions)
        numbers_.push_back(
            functions_
                .try_emplace(describer.describe(*function), static_cast<std::uint32_t>(functions_.size()))
                .first->second);
    return units_.insert(describer.describeRest(numbers_)).second;
}

bool CheckedCode::addUncalled(std::span<const sema::Function* const> reached) {
    Words numbers;
    for (const sema::Function* function : reached)
        numbers.push_back(numbers_[function->index]);
    return uncalled_.insert(std::move(numbers)).second;
}

} // namespace clippy::lint
