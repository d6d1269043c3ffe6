#pragma once

#include "sema/symbols.hpp"

namespace clippy::sema {

/// Follows the checker's work, for an editor. A lint has none.
class Observer {
public:
    /// In the checker's current scope.
    virtual void declared(Name name, const Symbol& symbol) = 0;
    /// A Slang declaration waits in the scope until its name is looked up.
    virtual void deferred(Name name, const NameScope& scope, const syntax::Decl& decl) = 0;
    virtual void found(const syntax::NamePart& name, const Symbol& symbol) = 0;
    /// `member` is about to be looked for in `owner`.
    virtual void accessed(const syntax::NamePart& member, const Type& owner) = 0;
    /// The expression is still to be filled in.
    virtual void made(const Expr& expr) = 0;
    virtual void entered(const syntax::Stmt& stmt) = 0;

protected:
    ~Observer() = default;
};

} // namespace clippy::sema
