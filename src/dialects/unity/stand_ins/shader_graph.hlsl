// What Shader Graph generates round a pipeline's pass files. A real shader has only the members that its graph uses.
struct Attributes {
    float3 positionOS, normalOS;
    float4 tangentOS, color, weights;
    float4 uv0, uv1, uv2, uv3;
    uint4 indices;
    uint instanceID, vertexID;
};

struct Varyings {
    float4 positionCS, screenPosition, tangentWS, color;
    float3 positionWS, positionPredisplacementWS, normalWS, viewDirectionWS;
    float4 texCoord0, texCoord1, texCoord2, texCoord3;
    float2 staticLightmapUV, dynamicLightmapUV;
    float3 sh;
    float4 fogFactorAndVertexLight, shadowCoord;
    uint instanceID, stereoTargetEyeIndexAsRTArrayIdx, stereoTargetEyeIndexAsBlendIdx0;
    bool cullFace;
};

// The same, squeezed into as few interpolators as will hold it.
struct PackedVaryings {
    float4 positionCS;
    uint instanceID, stereoTargetEyeIndexAsRTArrayIdx, stereoTargetEyeIndexAsBlendIdx0;
    bool cullFace;
};

PackedVaryings PackVaryings(Varyings input);
Varyings UnpackVaryings(PackedVaryings input);

// What the nodes of the vertex stage can ask for.
struct VertexDescriptionInputs {
    float3 ObjectSpacePosition, ViewSpacePosition, WorldSpacePosition, TangentSpacePosition;
    float3 ObjectSpaceNormal, ViewSpaceNormal, WorldSpaceNormal, TangentSpaceNormal;
    float3 ObjectSpaceTangent, ViewSpaceTangent, WorldSpaceTangent, TangentSpaceTangent;
    float3 ObjectSpaceBiTangent, ViewSpaceBiTangent, WorldSpaceBiTangent, TangentSpaceBiTangent;
    float3 ObjectSpaceViewDirection, ViewSpaceViewDirection, WorldSpaceViewDirection, TangentSpaceViewDirection;
    float3 ObjectSpacePositionPredisplacement, ViewSpacePositionPredisplacement;
    float3 WorldSpacePositionPredisplacement, TangentSpacePositionPredisplacement;
    float3 AbsoluteWorldSpacePosition, AbsoluteWorldSpacePositionPredisplacement, TimeParameters;
    float2 PixelPosition, NDCPosition;
    float4 ScreenPosition, VertexColor, BoneWeights;
    float4 uv0, uv1, uv2, uv3;
    uint4 BoneIndices;
    uint VertexID, InstanceID;
};

// The fragment stage has nearly the same.
struct SurfaceDescriptionInputs : VertexDescriptionInputs {
    float FaceSign;
};

// The blocks of the graph's master stack.
struct VertexDescription {
    float3 Position, Normal, Tangent;
};

struct SurfaceDescription {
    float3 BaseColor, Emission, Specular;
    float3 NormalTS, NormalOS, NormalWS;
    float Metallic, Smoothness, Occlusion, Alpha, AlphaClipThreshold;
    float CoatMask, CoatSmoothness, NormalAlpha, MAOSAlpha;
    float4 SpriteColor, SpriteMask;
};

// The graph itself.
VertexDescription VertexDescriptionFunction(VertexDescriptionInputs inputs);
SurfaceDescription SurfaceDescriptionFunction(SurfaceDescriptionInputs inputs);

// A template's line that starts with `$Struct.member:` is kept only if the graph uses that member.
static VertexDescriptionInputs $VertexDescriptionInputs;
static SurfaceDescriptionInputs $SurfaceDescriptionInputs;

// The properties that each decal graph has.
float _DecalMeshBiasType, _DecalMeshDepthBias, _DecalMeshViewBias;
