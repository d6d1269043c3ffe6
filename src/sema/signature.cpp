#include "sema/signature.hpp"

#include "support/text.hpp"

namespace clippy::sema {
namespace {

void flatten(SignatureElement element, std::vector<SignatureElement>& out) {
    const Variable& variable = *element.variable;
    element.modifiers.add(variable.modifiers);
    if (!element.semanticHolder && variable.semantic)
        element.semanticHolder = &variable;
    const Type* type = &variable.type->withoutArrays();
    if (type->is(Family::Patch) || type->is(Family::Stream))
        type = type->element;
    if (!type->is(Type::Kind::Struct))
        return out.push_back(element);
    for (const Variable* field : type->record->fields) {
        SignatureElement inner = element;
        inner.variable = field;
        inner.slot += field->slot;
        if (field->type->slots != 0)
            flatten(inner, out);
    }
}

} // namespace

bool SignatureElement::hasSemantic(std::string_view name) const {
    if (!semanticHolder)
        return false;
    const std::string_view text = semanticHolder->semantic.text();
    return equalsIgnoringCase(text.substr(0, text.find_last_not_of("0123456789") + 1), name);
}

std::vector<SignatureElement> signatureOf(const Function& function) {
    std::vector<SignatureElement> elements;
    for (const Variable* parameter : function.parameters) {
        const bool isStream = parameter->type->is(Family::Stream);
        flatten({parameter,
                 parameter,
                 nullptr,
                 {},
                 0,
                 parameter->isInput() && !isStream,
                 parameter->isOutput() || isStream},
                elements);
    }
    if (!function.result.type->is(Type::Kind::Void))
        flatten({&function.result, &function.result, nullptr, {}, 0, false, true}, elements);
    return elements;
}

} // namespace clippy::sema
