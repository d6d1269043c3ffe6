// What Unity defines when it compiles for Direct3D.
#define SHADER_API_D3D11 1
#define SHADER_API_DESKTOP 1
#define UNITY_COMPILER_HLSL 1
#define UNITY_VERSION 600000
