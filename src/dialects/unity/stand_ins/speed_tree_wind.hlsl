// The wind of SpeedTree, which the editor ships for every pipeline.
float4 _ST_WindVector, _ST_WindGlobal, _ST_WindTurbulences, _ST_WindAnimation, _ST_WindFrondRipple;
float4 _ST_WindBranch, _ST_WindBranchTwitch, _ST_WindBranchWhip, _ST_WindBranchAnchor, _ST_WindBranchAdherences;
float4 _ST_WindLeaf1Ripple, _ST_WindLeaf1Tumble, _ST_WindLeaf1Twitch;
float4 _ST_WindLeaf2Ripple, _ST_WindLeaf2Tumble, _ST_WindLeaf2Twitch;

float3 GlobalWind(float3 position, float3 tree, bool keepsShape, float3 wind, float time);
float3 BranchWind(bool isPalm, float3 position, float3 tree, float4 data, float3 wind, float3 anchor);
float3 LeafWind(bool isBest, bool isSecond, float3 position, inout float3 normal, float scale, float3 anchor,
                float growth, float ripple, float phase, float3 wind);
float3 RippleFrond(float3 position, inout float3 normal, float u, float v, float ripple, float scale, float along);
float3 RippleFrond(float3 position, inout float3 normal, float u, float v, float ripple, float scale, float along,
                   float3 binormal, float3 tangent);
