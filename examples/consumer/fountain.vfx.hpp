// Sparks that stretch along their motion.
#pragma once

#include <vfx/kernels.hpp>

#include "glow.hpp"

using namespace vfx;

struct Particle {
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV) float2 uv;
    VFX_STREAM(Center) float3 center;
    VFX_STREAM(Velocity) float3 velocity;
    VFX_STREAM(SizeX) float size;
};

struct Params {
    Stretch stretch = {.length_scale = 1.0f, .velocity_scale = 0.08f};
    VFX_RANGE(0, 8) float brightness = 2.0f;
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float2 uv;
};

VFX_SCENE(sparks)
VFX_VERTEX inline Varyings vert(Particle particle, Camera camera, Params params) {
    const Sprite sprite = {particle.center, particle.velocity, float3(particle.size)};
    const float3 world = stretched_corner(sprite, camera.view, params.stretch, particle.uv);
    return {to_clip(camera, world), particle.color, particle.uv};
}

VFX_BLEND(One, One)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, Params params) {
    return float4(pixel.color.rgb * (pixel.color.a * params.brightness * glow(pixel.uv)), 0.0f);
}
