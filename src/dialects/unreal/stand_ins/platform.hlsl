// What Unreal defines when it compiles for Direct3D 12.
#define COMPILER_HLSL 1
#define COMPILER_DXC 1
#define SM6_PROFILE 1
#define PLATFORM_WINDOWS 1
