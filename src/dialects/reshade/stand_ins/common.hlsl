// ReShade.fxh
#define BUFFER_PIXEL_SIZE float2(BUFFER_RCP_WIDTH, BUFFER_RCP_HEIGHT)
#define BUFFER_SCREEN_SIZE float2(BUFFER_WIDTH, BUFFER_HEIGHT)
#define BUFFER_ASPECT_RATIO (BUFFER_WIDTH * BUFFER_RCP_HEIGHT)
#define RESHADE_DEPTH_LINEARIZATION_FAR_PLANE 1000.0
#define RESHADE_DEPTH_INPUT_IS_UPSIDE_DOWN 0
#define RESHADE_DEPTH_INPUT_IS_REVERSED 1
#define RESHADE_DEPTH_INPUT_IS_LOGARITHMIC 0

namespace ReShade {
float AspectRatio;
float2 PixelSize, ScreenSize;
texture BackBufferTex, DepthBufferTex;
sampler BackBuffer { Texture = BackBufferTex; };
sampler DepthBuffer { Texture = DepthBufferTex; };
float GetLinearizedDepth(float2 at);
}

void PostProcessVS(uint corner : SV_VertexID, out float4 place : SV_Position, out float2 uv : TEXCOORD);
