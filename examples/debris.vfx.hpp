// Flying rubble: mesh particles under GPU instancing, lit and opaque.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct VFX_INSTANCED Particle {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(Normal) float3 normal;
    VFX_STREAM(Custom1X) float heat;
    VFX_TRANSFORM float3x4 transform;
};

struct Params {
    /// From stone to steel.
    Finish finish = {.metallic = 0.1f, .smoothness = 0.4f};
    /// The light that a piece gives off when Custom1.x is 1.
    VFX_COLOR VFX_RANGE(0, 4) float3 glow = float3(1.2f, 0.35f, 0.05f);
};

struct Varyings {
    VFX_POSITION float4 position;
    float3 world, normal;
    VFX_FLAT float3 albedo;
    VFX_FLAT float heat;
};

VFX_SCENE(debris)
VFX_VERTEX inline Varyings vert(Particle particle, Camera camera) {
    const float3 world = mul(particle.transform, float4(particle.position, 1.0f));
    const float3 normal = transform_normal(float3x3(particle.transform), particle.normal);
    return {to_clip(camera, world), world, normal, particle.color.rgb, particle.heat};
}

VFX_FRAGMENT inline float4 frag(Varyings pixel, Camera camera, Light light, Fog fog, Params params) {
    const float3 to_camera = -view_ray(camera.view, pixel.world);
    const float3 color = shade(light, params.finish, pixel.albedo, normalize_or(pixel.normal, to_camera), to_camera);
    return float4(apply_fog(fog, color + params.glow * pixel.heat, view_depth(camera.view, pixel.world)), 1.0f);
}
