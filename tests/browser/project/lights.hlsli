struct Light {
    float3 direction;
    float3 colour;
};

// The diffuse light that falls on a surface.
float3 Shade(Light light, float3 normal) {
    return light.colour * saturate(dot(normal, -light.direction));
}
