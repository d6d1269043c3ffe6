#pragma once

#include "preprocess/token.hpp"

#include <memory>

namespace clippy::rules {

/// A word of a file, as it is written there.
struct WrittenName {
    Name name;
    FileRange at;
};

/// The `Properties` block of a shader.
struct UnityMaterial {
    struct Property : WrittenName {
        bool isTexture = false;
    };

    std::vector<Property> properties;
    /// The words within its attributes, such as the keyword of `[Toggle(KEYWORD)]`.
    std::vector<Name> attributeWords;
};

/// A `multi_compile`, `shader_feature` or `dynamic_branch` line.
struct KeywordLine {
    FileRange at;
    std::vector<WrittenName> keywords;
    /// It is a `shader_feature`, of which Unity builds only the variants that materials use.
    bool isFeature = false;
    /// One of its variants has none of them.
    bool mayBeOff = false;
    /// Unity ignores the line, as the `include` of this directive leads to it; else no file.
    FileRange plainInclude;
};

/// What Unity knows of a pass or a compute shader, beyond its HLSL. Its stages and variants share one.
struct UnityProgram {
    /// Null outside ShaderLab.
    std::shared_ptr<const UnityMaterial> material;
    std::uint32_t subshader = 0;
    /// Of a pass, the keyword that opens its code.
    FileRange at;
    /// Those of the pass and its subshader, without quotes.
    std::vector<std::pair<std::string_view, std::string_view>> tags;
    /// The tokens of the main file that are its code, each up to its `last`; empty for all.
    std::vector<TokenRange> segments;
    std::vector<KeywordLine> keywordLines;
    /// It gets the headers of the built-in pipeline.
    bool isCg = false;
    /// Unity writes its entry points.
    bool isSurface = false;
    /// It has a geometry stage or tessellation.
    bool hasStageAfterVertex = false;
    /// A header that it includes is missing, or is one of a pipeline or the standard shader that a stand-in
    /// replaces.
    bool lacksHeaders = false;
};

} // namespace clippy::rules
