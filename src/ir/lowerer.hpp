#pragma once

#include "ir/lower.hpp"

#include <unordered_map>
#include <unordered_set>

namespace clippy::ir {

/// What the bodies of one module share.
struct ModulePlan {
    /// A function that is lowered to a body of its own, for the arguments that are known.
    struct Variant {
        const sema::Function* function = nullptr;
        std::vector<std::optional<Scalar>> arguments;
    };

    const sema::EntryPoint& entry;
    const Summaries& summaries;
    const LowerOptions& options;
    /// In the order of their declarations. Their slots come first in every body.
    std::vector<const sema::Variable*> statics;
    std::unordered_map<const sema::Variable*, std::uint32_t> staticSlots;
    std::uint32_t staticSlotCount = 0;
    std::unordered_set<const sema::Function*> outlined;
    /// One for each body after the first.
    std::deque<Variant> variants;
    std::unordered_map<const sema::Function*, std::vector<std::uint32_t>> variantsOf;
    Budget work{limits::analysisSteps};
};

/// Lowers one body. Each expression pushes one value a slot of its type onto a stack.
class Lowerer {
public:
    Lowerer(ModulePlan& plan, Body& body) : plan_(plan), build_(body), body_(body) {}

    void lowerEntry();
    void lowerVariant(const ModulePlan::Variant& variant);

private:
    using Type = sema::Type;

    /// A run-time subscript of a place.
    struct PlaceStep {
        Value index;
        Step step;
        /// Into an array whose elements share their slots.
        bool isCollapsed = false;
    };

    /// Somewhere to read or write: slots, or memory.
    struct Place {
        bool inMemory = false;
        /// A part of a value whose type is not known.
        bool isVague = false;
        /// For slots, `offset` is the first, and the steps' strides count slots.
        Access access;
        Value handle;
        std::vector<PlaceStep> steps;
    };

    struct Frame {
        const sema::Function* function = nullptr;
        const Frame* caller = nullptr;
        std::uint32_t site = 0;
        std::uint32_t firstSlot = 0;
        std::uint32_t resultSlot = 0;
        Builder::Label exit = 0;
        std::optional<Builder::Label> breakTarget;
        std::optional<Builder::Label> continueTarget;
        /// Parameters that name memory instead of holding a copy.
        std::vector<std::pair<const sema::Variable*, Place>> aliases;
    };

    // lower.cpp
    void initializeStatics();
    void bindEntryParameters(Frame& frame);
    void bindInputs(const sema::Variable& parameter, std::span<const sema::SignatureElement> signature,
                    std::uint32_t slot);
    void pushOutputs(const Frame& frame);
    void nameBlanks(const sema::Variable& variable, std::uint32_t first);

    // lower_statements.cpp
    void lowerStatement(const sema::Stmt* stmt);
    void lowerDeclaration(const sema::Stmt& stmt);
    void lowerIf(const sema::Stmt& stmt);
    void lowerLoop(const sema::Stmt& stmt);
    std::vector<std::uint32_t> carriedSlots(const sema::Stmt& loop) const;
    void leaveLoopUnless(const Expr* condition, Builder::Label loop);
    void lowerSwitch(const sema::Stmt& stmt);
    void lowerReturn(const sema::Stmt& stmt);
    void evaluate(const Expr& expr);

    // lower_expressions.cpp
    void push(const Expr& expr);
    void pushUntraced(const Expr& expr);
    Value scalarOf(const Expr& expr);
    /// It is taken to vary as `operands` do.
    void pushUnknown(const Type& type, const Expr* source, Values operands = {});
    void finishUnary(const Expr& expr, std::size_t base);
    void finishBinary(const Expr& expr, const Type& type, std::size_t base);
    void pushLogical(const Expr& expr);
    void pushConditional(const Expr& expr);
    void pushAssignment(const Expr& expr);
    void pushConstruction(const Expr& expr);
    void pushUnresolved(const Expr& expr, bool isStatement);
    /// Each replaces the values from `base` up.
    void convertTop(std::size_t base, const Type& from, const Type& to, const Expr* source);
    void mixTop(std::size_t base, const Type& to, const Expr* source);
    void keepTop(std::size_t base, std::size_t count);
    Values top(std::size_t base) const { return Values(stack_).subspan(base); }

    // lower_places.cpp
    void pushPlace(const Expr& expr);
    Place placeOf(const Expr& expr);
    Place placeOf(const sema::Variable& variable, const Expr& source);
    std::optional<std::uint32_t> slotOf(const sema::Variable* variable) const;
    Place temporary(const Expr& expr);
    void narrow(Place& place, const Expr& part);
    void subscript(Place& place, const Expr& index);
    Place elementOf(const Expr& object, sema::List<Expr> coordinates, const Expr& source);
    Index emitAccess(Op op, const Place& place, Values stored, const Expr* source);
    void load(const Place& place, const Expr* source);
    bool loadFromTable(const Place& place);
    Value pick(const Place& place, std::size_t step, std::uint32_t slot);
    /// Takes the values from `base` up, and leaves them there.
    void store(const Place& place, std::size_t base, const Expr* source);
    void insert(const Place& place, std::vector<std::uint32_t>& elements, std::uint32_t slot, Value value);

    // lower_calls.cpp
    void pushCall(const Expr& call);
    void bindArguments(const Expr& call, Frame& frame, std::vector<std::optional<Place>>& places);
    void copyBack(const Expr& call, const Frame& frame, std::vector<std::optional<Place>>& places);
    Frame makeFrame(const sema::Function& function);
    void runBody(Frame& frame);
    void callOutlined(const Expr& call, const Frame& frame);
    std::uint32_t variantFor(const sema::Function& function, Values arguments);
    /// The slots that a body of its own takes as arguments, and those that it gives back.
    std::vector<std::uint32_t> inputSlots(const Frame& frame) const;
    std::vector<std::uint32_t> outputSlots(const Frame& frame) const;

    // lower_intrinsics.cpp
    void pushIntrinsic(const Expr& call);
    void pushComponentwise(const Expr& call);
    bool pushSpelledOut(const Expr& call);
    void pushMemoryCall(const Expr& call);
    void pushGeneralIntrinsic(const Expr& call);
    void storeOutput(const Expr& target, Index producer, std::uint32_t& component);

    ModulePlan& plan_;
    Builder build_;
    Body& body_;
    std::vector<Value> stack_;
    std::vector<Value> scratch_;
    Frame* frame_ = nullptr;
    /// How deep the lowering has recursed, across inlined calls.
    int depth_ = 0;
};

} // namespace clippy::ir
