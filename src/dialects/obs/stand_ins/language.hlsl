// The words of an OBS effect that HLSL spells otherwise.
#define texture2d Texture2D
#define texture3d Texture3D
#define texture_cube TextureCube
#define texture_rect Texture2D
#define sampler_state SamplerState
#define TARGET SV_Target
#define VERTEXID SV_VertexID
static const bool obs_glsl_compile = false;
