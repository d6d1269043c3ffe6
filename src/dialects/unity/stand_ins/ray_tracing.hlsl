// UnityRayTracingMeshUtils.cginc
#define kVertexAttributePosition 0
#define kVertexAttributeNormal 1
#define kVertexAttributeTangent 2
#define kVertexAttributeColor 3
#define kVertexAttributeTexCoord0 4
#define kVertexAttributeTexCoord1 5
#define kVertexAttributeTexCoord2 6
#define kVertexAttributeTexCoord3 7
#define kVertexAttributeTexCoord4 8
#define kVertexAttributeTexCoord5 9
#define kVertexAttributeTexCoord6 10
#define kVertexAttributeTexCoord7 11

uint3 UnityRayTracingFetchTriangleIndices(uint primitive);
bool UnityRayTracingHasVertexAttribute(uint which);
float2 UnityRayTracingFetchVertexAttribute2(uint vertex, uint which);
float3 UnityRayTracingFetchVertexAttribute3(uint vertex, uint which);
float4 UnityRayTracingFetchVertexAttribute4(uint vertex, uint which);
