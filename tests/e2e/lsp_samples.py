"""A project in each language. Every line that a request looks at may follow text outside the BMP."""
import re

LIGHTS = """#pragma once
#define MAX_LIGHTS 4
#define SQUARE(x) ((x) * (x))
#define IGNORE(x)
// One lamp. 😀
struct Light {
    float3 direction; // Towards the lamp.
    /* 😀 */ float3 colour;
    float range;
    float Fade(float far) { return far / range; }
};
enum Mode { Flat, Smooth };
cbuffer Frame : register(b2) {
    float3 Eye;
    float2 Jitter;
    Light Sun;
};
StructuredBuffer<Light> Lights : register(t3, space1);
float3 Shade(Light light, float3 normal);
/// Lambert's law.
/* 😀 */ float3 Shade(Light light, float3 normal) { return light.colour * dot(light.direction, normal); }
float Shade(float level) { return level; }
namespace tone { float Curve(float c) { return c / (1 + c); } }
template <typename T> T Twice(T given) { return given + given; }
"""
PAINT = """#include "lights.hlsli"
Texture2D<float4> Albedo;
SamplerState Linear;
float4 main(float3 normal : NORMAL, float2 uv : TEXCOORD0) : SV_Target {
    /* 😀 */ float3 sum = Shade(Sun, normal) * Shade(0.5);
    for (int i = 0; i < MAX_LIGHTS; ++i)
        /* 😀 */ sum += Lights[i].colour * SQUARE(Lights[i].Fade(2));
    IGNORE(Sun.range)
    { float2 sum = uv; uv = Twice(sum); }
#ifdef FOG
    float fog = Sun.range;
    sum *= Shade(Sun, sum) * fog;
#endif
    Mode mode = Smooth;
    // cursor
    return Albedo.Sample(Linear, uv) * tone::Curve(sum.x);
}
"""
SHADER = """Shader "Demo/Tint" {
    Properties {
        _Tint ("Tint 😀", Color) = (1, 1, 1, 1)
        _Map ("Map", 2D) = "white" {}
    }
    SubShader {
        HLSLINCLUDE
        float4 _Tint;
        float4 _Map_ST;
        Texture2D _Map;
        struct Varyings { float4 position : SV_Position; float2 uv : TEXCOORD0; };
        Varyings Vert(float4 at : POSITION) { Varyings o; o.position = at; o.uv = at.xy; return o; }
        ENDHLSL
        Pass {
            Name "First"
            HLSLPROGRAM
            #pragma vertex Vert
            #pragma fragment Frag
            #pragma multi_compile _ WARM COLD
            float4 Frag(Varyings input) : SV_Target {
            #if WARM
                return _Tint * 2;
            #else
                /* 😀 */ return _Tint * input.uv.x;
            #endif
            }
            ENDHLSL
        }
        Pass {
            HLSLPROGRAM
            #pragma vertex Vert
            #pragma fragment Frag
            float4 Frag(Varyings second) : SV_Target {
                // cursor
                /* 😀 */ return _Tint + second.uv.y;
            }
            ENDHLSL
        }
    }
}
"""
SHAPES = """module shapes;
public interface IShape { float area(); }
public struct Disc : IShape {
    public float radius;
    public __init(float r) { radius = r; }
    /* 😀 */ public float area() { return radius * radius * 3.14; }
    public property float width { get { return radius * 2; } }
}
public enum Fill { Solid, Hollow }
public float measure<T : IShape>(T shape) { return shape.area(); }
extension Disc { public float rim() { return radius * 6.28; } }
"""
SCENE = """import shapes;
RWStructuredBuffer<float> Out;
[shader("compute")] [numthreads(64, 1, 1)]
void run(uint3 id : SV_DispatchThreadID) {
    let disc = Disc(2);
    // cursor
    /* 😀 */ Out[id.x] = measure(disc) + disc.area() + disc.width + disc.rim() + later(Fill.Solid);
}
float later(Fill fill) { return 1; }
"""


def typing(text, code):
    """The sample with half-typed code at its cursor, after text outside the BMP."""
    return text.replace("// cursor", "/* 😀 */ " + code.replace("|", "", 1))


def renamed(text, old, new):
    return re.sub(rf"\b{old}\b", new, text)
