#pragma once

#include "sema/symbols.hpp"

namespace clippy::sema {

/// A declaration that waits until its name is looked up.
struct Deferred {
    const syntax::Decl* declaration = nullptr;
    NameScope* scope = nullptr;
    int templateDepth = 0;
    bool isDeclared = false;
};

/// Those of one name in one scope.
struct DeferredList {
    Deferred* deferred = nullptr;
    DeferredList* earlier = nullptr;
    bool isTaken = false;
};

/// What the checker keeps for Slang alone.
struct SlangState {
    /// The core module's names, around the global ones.
    NameScope* core = nullptr;
    /// The first token after the core module.
    std::uint32_t firstOwn = 0;
    /// The members of the unknown type, each of which is `unknown`.
    NameScope* unknownScope = nullptr;
    Symbol unknown;
    /// Every global declaration has been met.
    bool isListed = false;
    /// A constructor is being chosen for a conversion, so its arguments may not need another.
    bool isConverting = false;
    /// Those outside imported modules, which are declared whether they are used or not.
    std::vector<Deferred*> own;
    std::vector<Deferred*> usings;
    std::vector<Deferred*> extensions;
    /// By the name of each of their bases.
    std::multimap<std::uintptr_t, Deferred*> heirs;
    std::map<const Type*, RecordScope*> builtInRecords;
    std::map<ScalarKind, const Type*> atomics;
    std::map<std::pair<const LazyFunction*, std::vector<const Type*>>, LazyFunction*> specialized;
};

inline bool isInterface(const Type& type) {
    return type.record && static_cast<const RecordScope*>(type.record)->isInterface();
}

inline bool isAtomic(const Type& type) {
    return type.is(Type::Kind::Scalar) && type.record && type.record->token == 0;
}

const Intrinsic* findSlangIntrinsic(Families receivers, std::string_view name);

} // namespace clippy::sema
