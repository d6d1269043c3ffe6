// Reads the signatures of intrinsic_table.cpp, which explains their notation.
#include "sema/checker.hpp"

#include <algorithm>

namespace clippy::sema {

/// One row of the table, applied to one call.
class Checker::IntrinsicCall {
public:
    IntrinsicCall(Checker& checker, const Intrinsic& row, const syntax::NamePart& name, const Expr* receiver,
                  const Arguments& arguments)
        : checker_(checker), row_(row), name_(name), receiver_(receiver), arguments_(arguments),
          object_(receiver && !receiver->type->is(Family::HeapResource) ? receiver->type->object : nullptr) {
        readSignature();
    }

    bool takesArguments() const {
        return arguments_.size() >= required_ && (arguments_.size() <= count_ || variadic_);
    }

    const Expr* build(TokenRange range) {
        findSharedType();
        Arguments operands;
        operands.reserve(arguments_.size() + 1);
        if (receiver_)
            operands.push_back(receiver_);
        Expr shape;
        for (std::size_t index = 0; index < arguments_.size(); ++index) {
            const Word word = index < count_ ? words_[index] : Word{"_"};
            const auto bit =
                static_cast<std::uint16_t>(word.mark == '&' || word.mark == '^' ? 1U << operands.size() : 0U);
            shape.outputs |= bit;
            if (word.mark == '^')
                shape.inouts |= bit;
            if (word.mark == '@')
                shape.address = static_cast<std::uint8_t>(operands.size());
            const Type* type = bit != 0 ? nullptr : typeOf(word.text, arguments_[index]->type);
            operands.push_back(type ? checker_.convert(arguments_[index], type) : arguments_[index]);
        }
        Expr* call = checker_.make(Expr::Kind::Intrinsic, resultType(), range,
                                   List<Expr>(checker_.arena_.copy(operands)));
        call->intrinsic = &row_;
        call->hasReceiver = receiver_ != nullptr;
        call->token = name_.token;
        call->outputs = shape.outputs;
        call->inouts = shape.inouts;
        call->address = shape.address;
        return call;
    }

private:
    using Trait = ObjectInfo::Trait;
    struct Word {
        std::string_view text;
        char mark = 0;
    };

    bool has(Trait trait) const { return object_ && object_->has(trait); }

    void readSignature() {
        std::string_view rest = row_.signature;
        const auto next = [&] {
            const std::string_view word = rest.substr(0, rest.find(' '));
            rest.remove_prefix(std::min(word.size() + 1, rest.size()));
            return word;
        };
        result_ = next();
        bool optional = false;
        while (!rest.empty()) {
            Word word{next()};
            optional = optional || word.text == "?";
            variadic_ = word.text == "...";
            if (word.text == "?" || variadic_ || isLeftOut(word.text))
                continue;
            if (word.text[0] == '&' || word.text[0] == '^' || word.text[0] == '@')
                word = {word.text.substr(1), word.text[0]};
            words_[count_++] = word;
            if (!optional)
                required_ = count_;
        }
    }

    bool isLeftOut(std::string_view word) const {
        if (word == "sampler")
            return has(Trait::CombinedSampler);
        if (word == "offset")
            return has(Trait::Cube) || has(Trait::Writable);
        if (word != "mip")
            return false;
        // The form that takes a level also gives the number of levels.
        if (!object_)
            return arguments_.size() < 4;
        const int sizes = has(Trait::Cube) ? object_->coordinates() - 1 : object_->coordinates();
        return object_->family != Family::Texture || static_cast<int>(arguments_.size()) != sizes + 2;
    }

    void findSharedType() {
        const Type* shape = nullptr;
        std::optional<ScalarKind> kind;
        char family = 'T';
        for (std::size_t index = 0; index < std::min(count_, arguments_.size()); ++index) {
            const Word& word = words_[index];
            const bool sharesKind =
                word.text == "T" || word.text == "F" || word.text == "I" || word.text == "F3";
            if (word.mark == '&' || (!sharesKind && !word.text.ends_with('*')))
                continue;
            const Type* type = arguments_[index]->type;
            // `select` also chooses between samplers.
            if (sharesKind && !type->isNumeric()) {
                shared_ = row_.id == Builtin::Select || row_.role() == Role::WaveRead ? type : unknownType();
                return;
            }
            shape = shape ? checker_.commonShape(shape, type) : type;
            if (!sharesKind)
                continue;
            kind = !kind || kind == type->scalar ? type->scalar : commonKind(*kind, type->scalar);
            family = word.text[0];
        }
        if (!shape)
            return;
        ScalarKind scalar = concreteKind(kind.value_or(ScalarKind::Float));
        if (family == 'F' && !isFloat(scalar))
            scalar = ScalarKind::Float;
        if (family == 'I' && (!isInteger(scalar) || kind == ScalarKind::LiteralInt))
            scalar = ScalarKind::Uint;
        if (scalar == ScalarKind::Bool && (row_.role() == Role::WaveReduction ||
                                           row_.role() == Role::WavePrefix || row_.id == Builtin::Dot))
            scalar = ScalarKind::Int;
        shared_ = checker_.types_.withScalar(shape, scalar);
    }

    const Type* element() const {
        return object_ && !receiver_->type->element->is(Type::Kind::Void) ? receiver_->type->element
                                                                          : unknownType();
    }

    /// Null where the argument stays as it is.
    const Type* textureWord(std::string_view word) const {
        if (!object_)
            return nullptr;
        const auto sized = [&](ScalarKind kind, int size) {
            return checker_.types_.scalarOrVector(kind, static_cast<std::uint32_t>(size));
        };
        if (word == "coord")
            return sized(ScalarKind::Float, object_->coordinates());
        if (word == "gradient")
            return sized(ScalarKind::Float, object_->dimensions);
        if (word == "offset")
            return sized(ScalarKind::Int, object_->dimensions);
        const bool hasLevel = object_->family == Family::Texture && !has(Trait::Writable);
        return sized(ScalarKind::Int, object_->coordinates() + (hasLevel ? 1 : 0));
    }

    const Type* typeOf(std::string_view word, const Type* given) {
        TypeTable& types = checker_.types_;
        if (word == "T" || word == "F" || word == "I")
            return shared_;
        if (word == "_" || word == "sampler" || word == "cell")
            return nullptr;
        if (word == "S")
            return shared_->isNumeric() ? scalarType(shared_->scalar) : shared_;
        if (word == "F3")
            return shared_->isNumeric() ? types.vector(shared_->scalar, 3) : shared_;
        if (word == "E")
            return element();
        if (word == "E4")
            return element()->isNumeric() ? types.vector(element()->scalar, 4) : unknownType();
        if (word == "C")
            return arguments_[0]->type;
        if (word == "mip")
            return scalarType(ScalarKind::Uint);
        if (word == "word")
            return given && given == scalarType(ScalarKind::Int) ? given : scalarType(ScalarKind::Uint);
        if (word == "coord" || word == "gradient" || word == "offset" || word == "texel")
            return textureWord(word);
        if (word == "X") {
            const Type* written =
                name_.arguments.empty() ? nullptr : checker_.resolveArgument(name_.arguments[0]).type;
            return written ? written : given ? checker_.concrete(given) : scalarType(ScalarKind::Uint);
        }
        const bool takesShape = word.ends_with('*');
        if (const std::optional<NumericTypeName> numeric =
                numericTypeNamed(word.substr(0, word.size() - (takesShape ? 1 : 0))))
            return takesShape ? types.withScalar(shared_, numeric->scalar) : checker_.numericType(*numeric);
        if (word == "void")
            return voidType();
        if (const ObjectInfo* info = findObject(word)) {
            const Type* written =
                name_.arguments.empty() ? nullptr : checker_.resolveArgument(name_.arguments[0]).type;
            return types.object(info, written                               ? written
                                      : info->family == Family::NodeRecords ? element()
                                                                            : voidType());
        }
        const Symbol* declared =
            checker_.findIn(checker_.isSlang_ ? *checker_.slang_.core : *checker_.global_,
                            checker_.names_.intern(word), UINT32_MAX);
        return declared && declared->type ? declared->type : unknownType();
    }

    const Type* productType(const Type& a, const Type& b) {
        const ScalarKind kind = concreteKind(commonKind(a.scalar, b.scalar));
        if (a.is(Type::Kind::Scalar) || b.is(Type::Kind::Scalar))
            return checker_.types_.withScalar(a.is(Type::Kind::Scalar) ? &b : &a, kind);
        if (a.is(Type::Kind::Vector))
            return b.is(Type::Kind::Vector) ? scalarType(kind) : checker_.types_.vector(kind, b.columns);
        return b.is(Type::Kind::Vector) ? checker_.types_.vector(kind, a.rows)
                                        : matrixType(kind, a.rows, b.columns);
    }

    const Type* resultType() {
        if (result_ != "_")
            return typeOf(result_, nullptr);
        const Type& first = *arguments_.front()->type;
        const Type& last = *arguments_.back()->type;
        if (!first.isNumeric() || !last.isNumeric())
            return unknownType();
        return row_.id == Builtin::Mul ? productType(first, last)
                                       : matrixType(first.scalar, first.columns, first.rows);
    }

    Checker& checker_;
    const Intrinsic& row_;
    const syntax::NamePart& name_;
    const Expr* receiver_;
    const Arguments& arguments_;
    /// Null for a function, and for an object whose type is not known.
    const ObjectInfo* object_;
    std::string_view result_;
    std::array<Word, 10> words_{};
    std::size_t count_ = 0;
    std::size_t required_ = 0;
    bool variadic_ = false;
    const Type* shared_ = unknownType();
};

const Expr* Checker::callIntrinsic(Families receivers, const syntax::NamePart& name, TokenRange range,
                                   const Expr* receiver, const Arguments& arguments) {
    std::span<const Intrinsic* const> rows = intrinsics_.get(name.name);
    if (rows.empty())
        rows = intrinsics_[name.name] = findIntrinsics(name.name.text());
    for (const Intrinsic* row : rows) {
        if (!row->receivers.hasAny(receivers))
            continue;
        if (IntrinsicCall call(*this, *row, name, receiver, arguments); call.takesArguments())
            return call.build(range);
    }
    if (const Intrinsic* row = isSlang_ ? findSlangIntrinsic(receivers, name.name.text()) : nullptr)
        if (IntrinsicCall call(*this, *row, name, receiver, arguments); call.takesArguments())
            return call.build(range);
    return nullptr;
}

} // namespace clippy::sema
