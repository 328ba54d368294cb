// Sparks that stretch along their motion, as Unity's Stretched Billboard mode draws them.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct Particle {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV) float2 uv;
    VFX_STREAM(Center) float3 center;
    VFX_STREAM(Velocity) float3 velocity;
    VFX_STREAM(SizeXYZ) float3 size;
    VFX_STREAM(Rotation) float rotation;
};

struct Params {
    /// Classic or freeform, and how long a spark is.
    Stretch stretch = {.length_scale = 2.0f, .velocity_scale = 0.08f};
    /// Above 1, the core of a spark burns out to white.
    VFX_RANGE(0, 8) float brightness = 2.5f;
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float2 uv;
};

VFX_SCENE(sparks)
VFX_VERTEX inline Varyings vert(Particle particle, Camera camera, Params params) {
    const Sprite sprite = {particle.center, particle.velocity, particle.size, particle.rotation};
    const float3 world = stretched_corner(sprite, camera.view, params.stretch, particle.uv);
    return {to_clip(camera, world), particle.color, particle.uv};
}

VFX_BLEND(SrcAlpha, One)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, Params params, VFX_TEXTURE(spark) VFX_CLAMP Texture2D streak) {
    const float4 color = streak.sample(pixel.uv) * pixel.color;
    return float4(color.rgb * params.brightness, color.a);
}

// These also appear as functions for your own shaders.
VFX_EXPORT using vfx::freeform_stretch;
VFX_EXPORT using vfx::stretched_corner;
