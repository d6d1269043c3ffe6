#include "lsp/built_ins.hpp"

#include "sema/built_in_names.hpp"
#include "support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clippy::lsp {
namespace {

using Trait = sema::ObjectInfo::Trait;

bool serves(const sema::Intrinsic& row, const sema::Type* owner) {
    using sema::Family;
    if (!owner)
        return row.receivers.hasAny({Family::Global, Family::SlangGlobal});
    return owner->object && row.receivers.has(owner->object->family);
}

std::string vectorName(std::string_view scalar, int size) {
    return size > 1 ? fmt::format("{}{}", scalar, size) : std::string(scalar);
}

/// A word of the notation in intrinsic_table.cpp, as a type.
std::string typeOfWord(std::string_view word, const sema::Intrinsic& row, const sema::Type* owner) {
    const sema::ObjectInfo* object = owner ? owner->object : nullptr;
    const auto shaped = [&](std::string_view scalar, int size) {
        return object ? vectorName(scalar, size) : fmt::format("{}N", scalar);
    };
    const bool hasLevel = object && object->family == sema::Family::Texture && !object->has(Trait::Writable);
    if (word == "coord")
        return shaped("float", object ? object->coordinates() : 0);
    if (word == "gradient" || word == "offset")
        return shaped(word == "offset" ? "int" : "float", object ? object->dimensions : 0);
    if (word == "texel")
        return shaped("int", object ? object->coordinates() + (hasLevel ? 1 : 0) : 0);
    if (word == "sampler")
        return row.name.find("Cmp") == std::string_view::npos ? "SamplerState" : "SamplerComparisonState";
    if (word == "E" && object && !owner->element->is(sema::Type::Kind::Void))
        return sema::typeName(*owner->element);
    if (word.ends_with('*'))
        return fmt::format("{}N", word.substr(0, word.size() - 1));
    constexpr std::pair<std::string_view, std::string_view> types[] = {
        {"F", "floatN"}, {"I", "intN"},          {"F3", "float3"}, {"S", "scalar"},
        {"E", "T"},      {"E4", "vector<T, 4>"}, {"X", "T"},       {"C", "T"},
        {"cell", "T"},   {"_", "any"},           {"mip", "uint"},  {"word", "uint"}};
    for (const auto& [notation, type] : types)
        if (word == notation)
            return std::string(type);
    return std::string(word);
}

/// Empty where the notation does not tell.
std::string_view nameOfWord(std::string_view word, char mark) {
    if (mark == '@' || word == "coord" || word == "texel")
        return "location";
    if (word == "cell")
        return "destination";
    return word == "sampler" || word == "offset" || word == "mip" ? word : "";
}

bool isLeftOut(std::string_view word, const sema::Type* owner) {
    const sema::ObjectInfo* object = owner ? owner->object : nullptr;
    return object &&
           ((word == "sampler" && object->has(Trait::CombinedSampler)) ||
            (word == "offset" && (object->has(Trait::Cube) || object->has(Trait::Writable))) ||
            (word == "mip" && (object->family != sema::Family::Texture || object->has(Trait::Writable))));
}

} // namespace

std::string Signature::text() const {
    return before + join(parameters, ", ") + after;
}

std::vector<const sema::Intrinsic*> intrinsicsOf(const sema::Type* owner, bool isSlang) {
    std::vector<const sema::Intrinsic*> rows;
    for (const std::span<const sema::Intrinsic> table :
         {sema::allIntrinsics(), isSlang ? sema::allSlangIntrinsics() : std::span<const sema::Intrinsic>()})
        for (const sema::Intrinsic& row : table)
            if (serves(row, owner))
                rows.push_back(&row);
    return rows;
}

std::vector<const sema::Intrinsic*> intrinsicsNamed(std::string_view name, const sema::Type* owner,
                                                    bool isSlang) {
    std::vector<const sema::Intrinsic*> rows;
    for (const sema::Intrinsic* row : sema::findIntrinsics(name))
        if (serves(*row, owner))
            rows.push_back(row);
    for (const sema::Intrinsic& row :
         isSlang ? sema::allSlangIntrinsics() : std::span<const sema::Intrinsic>())
        if (row.name == name && serves(row, owner))
            rows.push_back(&row);
    return rows;
}

Signature signatureOf(const sema::Intrinsic& intrinsic, const sema::Type* owner) {
    const std::vector<std::string_view> words = split(intrinsic.signature, " ");
    Signature signature{fmt::format("{} {}(", typeOfWord(words[0], intrinsic, owner), intrinsic.name), {}};
    bool isOptional = false;
    char letter = 'a';
    for (std::string_view word : std::span(words).subspan(1)) {
        isOptional = isOptional || word == "?";
        if (word == "?" || isLeftOut(word, owner))
            continue;
        if ((signature.isVariadic = word == "...")) {
            signature.parameters.emplace_back(word);
            break;
        }
        const char mark = word[0] == '&' || word[0] == '^' || word[0] == '@' ? word[0] : '\0';
        word.remove_prefix(mark != '\0' ? 1 : 0);
        const std::string_view name = nameOfWord(word, mark);
        const std::string text = fmt::format("{}{} {}",
                                             mark == '&'   ? "out "
                                             : mark == '^' ? "inout "
                                                           : "",
                                             typeOfWord(word, intrinsic, owner),
                                             name.empty() ? std::string(1, letter++) : std::string(name));
        signature.parameters.push_back(isOptional || word == "mip" ? "[" + text + "]" : text);
    }
    if (const ShaderModel model = intrinsic.behaviour.model; model != 0)
        signature.comment = fmt::format("Needs shader model {}.{}.", model / 100, model % 100);
    return signature;
}

std::vector<std::string> swizzlesOf(const sema::Type& type, std::string_view typed) {
    std::vector<std::string> swizzles;
    if (type.is(sema::Type::Kind::Matrix)) {
        for (std::uint32_t row = 0; row < type.rows; ++row) {
            for (std::uint32_t column = 0; column < type.columns; ++column) {
                swizzles.push_back(fmt::format("_m{}{}", row, column));
                swizzles.push_back(fmt::format("_{}{}", row + 1, column + 1));
            }
        }
        return swizzles;
    }
    constexpr std::size_t longest = 4;
    for (std::string_view letters : {"xyzw", "rgba"}) {
        letters = letters.substr(0, type.columns);
        const bool continues = !typed.empty() && typed.size() <= longest &&
                               typed.find_first_not_of(letters) == std::string_view::npos;
        if (continues)
            swizzles.emplace_back(typed);
        for (std::size_t at = 0; at < letters.size(); ++at) {
            swizzles.emplace_back(1, letters[at]);
            swizzles.emplace_back(letters.substr(0, at + 1));
            if (continues && typed.size() < longest)
                swizzles.push_back(std::string(typed) + letters[at]);
        }
    }
    return swizzles;
}

std::vector<std::string> numericTypeNames() {
    std::vector<std::string> names;
    for (const std::string_view scalar :
         split("bool int uint half float double min16float min16int min16uint float16_t int16_t uint16_t "
               "int64_t uint64_t",
               " "))
        for (int size = 1; size <= 4; ++size)
            names.push_back(vectorName(scalar, size));
    for (const std::string_view scalar : {"half", "float"})
        for (int rows = 2; rows <= 4; ++rows)
            for (int columns = 2; columns <= 4; ++columns)
                names.push_back(fmt::format("{}{}x{}", scalar, rows, columns));
    return names;
}

std::vector<std::string_view> keywordsOf(bool isSlang) {
    std::vector<std::string_view> words = split(
        "break case cbuffer centroid class column_major const continue default discard do else enum export "
        "false for globallycoherent groupshared if in inline inout linear matrix namespace nointerpolation "
        "noperspective out packoffset precise register return row_major sizeof snorm static struct switch "
        "this true typedef uniform unorm using vector void while",
        " ");
    for (const std::string_view word : split(isSlang ? "associatedtype extension implementing import "
                                                       "interface internal let module no_diff private "
                                                       "property public typealias var where This"
                                                     : "template typename",
                                             " "))
        words.push_back(word);
    return words;
}

std::vector<std::string_view> semanticNames() {
    return split(
        "SV_Position SV_Target SV_Target0 SV_Target1 SV_Target2 SV_Target3 SV_Target4 SV_Target5 SV_Target6 "
        "SV_Target7 SV_Depth SV_DepthGreaterEqual SV_DepthLessEqual SV_DispatchThreadID SV_GroupID "
        "SV_GroupIndex "
        "SV_GroupThreadID SV_VertexID SV_InstanceID SV_PrimitiveID SV_IsFrontFace SV_SampleIndex SV_Coverage "
        "SV_InnerCoverage SV_StencilRef SV_ClipDistance SV_CullDistance SV_CullPrimitive SV_Barycentrics "
        "SV_RenderTargetArrayIndex SV_ViewportArrayIndex SV_ViewID SV_ShadingRate SV_DomainLocation "
        "SV_TessFactor "
        "SV_InsideTessFactor SV_OutputControlPointID SV_GSInstanceID SV_DispatchGrid SV_StartVertexLocation "
        "SV_StartInstanceLocation POSITION NORMAL TANGENT BINORMAL COLOR COLOR0 COLOR1 BLENDINDICES "
        "BLENDWEIGHT "
        "PSIZE TEXCOORD TEXCOORD0 TEXCOORD1 TEXCOORD2 TEXCOORD3 TEXCOORD4 TEXCOORD5 TEXCOORD6 TEXCOORD7 "
        "register packoffset",
        " ");
}

std::vector<std::string_view> attributeNames() {
    return split(
        "allow_uav_condition branch call domain earlydepthstencil fastopt flatten forcecase instance loop "
        "maxtessfactor maxvertexcount noinline numthreads outputcontrolpoints outputtopology partitioning "
        "patchconstantfunc raypayload shader unroll MaxRecords MaxRecordsSharedWith NodeArraySize "
        "NodeDispatchGrid NodeID NodeIsProgramEntry NodeLaunch NodeMaxDispatchGrid NodeMaxRecursionDepth "
        "RootSignature WaveOpsIncludeHelperLanes WaveSize vk::binding vk::constant_id vk::image_format "
        "vk::location vk::push_constant",
        " ");
}

bool isAttributeName(std::string_view name) {
    static const std::vector<std::string_view> names = attributeNames();
    return std::ranges::any_of(names,
                               [&](std::string_view other) { return equalsIgnoringCase(name, other); });
}

} // namespace clippy::lsp
