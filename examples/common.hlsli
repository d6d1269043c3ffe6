#pragma once

cbuffer Frame : register(b0) {
    float4x4 ViewProjection;
    float3 SunDirection;
    float DetailDistance;
    uint2 ScreenSize;
};

float Luminance(float3 color) {
    return dot(color, float3(0.2126, 0.7152, 0.0722));
}
