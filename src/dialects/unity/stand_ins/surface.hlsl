// What Unity generates round a surface shader.
#define INTERNAL_DATA
#define WorldNormalVector(data, normal) _FromTangentSpace((data).worldNormal, normal)
#define WorldReflectionVector(data, normal) _FromTangentSpace((data).worldRefl, normal)

float3 _FromTangentSpace(float3 interpolated, float3 normal);
