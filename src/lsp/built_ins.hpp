#pragma once

#include "sema/intrinsics.hpp"
#include "sema/types.hpp"

#include <string>
#include <vector>

/// What the language itself declares, as an editor shows it.
namespace clippy::lsp {

/// `before`, the parameters with commas between them, and `after` make up the declaration.
struct Signature {
    std::string before;
    std::vector<std::string> parameters;
    std::string after = ")";
    bool isVariadic = false;
    std::string comment = {};

    std::string text() const;
};

/// The methods of `owner`; without one, the functions.
std::vector<const sema::Intrinsic*> intrinsicsOf(const sema::Type* owner, bool isSlang);
std::vector<const sema::Intrinsic*> intrinsicsNamed(std::string_view name, const sema::Type* owner,
                                                    bool isSlang);
/// `owner` may be null.
Signature signatureOf(const sema::Intrinsic& intrinsic, const sema::Type* owner);

/// Those to offer on a number, vector or matrix, once `typed` stands after the dot.
std::vector<std::string> swizzlesOf(const sema::Type& type, std::string_view typed);
std::vector<std::string> numericTypeNames();
std::vector<std::string_view> keywordsOf(bool isSlang);
std::vector<std::string_view> semanticNames();
std::vector<std::string_view> attributeNames();
bool isAttributeName(std::string_view name);

} // namespace clippy::lsp
