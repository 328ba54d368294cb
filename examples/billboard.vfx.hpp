// Grass in the wind: quads in any of Unity's billboard modes, which pulse, swing and sway.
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
    VFX_STREAM(StableRandomX) float phase;
};

struct Params {
    /// How each quad turns toward the camera.
    Billboard billboard = {.alignment = Alignment::vertical};
    /// The share by which a quad grows and shrinks.
    VFX_RANGE(0, 0.5f) float pulse = 0.04f;
    /// Degrees that it turns each way about the vertical.
    VFX_RANGE(0, 90) float swing = 15.0f;
    /// How far its top edge moves each way.
    VFX_RANGE(-0.5f, 0.5f) float3 sway = float3(0.12f, 0.0f, 0.04f);
    /// Cycles per second.
    VFX_RANGE(0, 3) float speed = 0.5f;
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float2 uv;
    float depth;
};

VFX_SCENE(grass)
VFX_VERTEX inline Varyings vert(Particle particle, Camera camera, Params params) {
    const Sprite sprite = {particle.center, particle.velocity, particle.size, particle.rotation};
    const float cycles = camera.time * params.speed + particle.phase;
    float3 offset = billboard_corner(sprite, camera.view, params.billboard, particle.uv) - particle.center;
    offset = pulse_scale(offset, params.pulse, 1.0f, cycles);
    offset = swing_y(offset, params.swing, 1.0f, cycles);
    offset = bob_translate(offset, params.sway * particle.uv.y, 1.0f, cycles);
    const float3 world = particle.center + offset;
    return {to_clip(camera, world), particle.color, particle.uv, view_depth(camera.view, world)};
}

VFX_BLEND(SrcAlpha, OneMinusSrcAlpha)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, Fog fog, VFX_TEXTURE(grass) VFX_CLAMP Texture2D blades) {
    const float4 color = blades.sample(pixel.uv) * pixel.color;
    return float4(apply_fog(fog, color.rgb, pixel.depth), color.a);
}

// These also appear as functions for your own shaders.
VFX_EXPORT using vfx::billboard_basis;
VFX_EXPORT using vfx::billboard_corner;
VFX_EXPORT using vfx::pulse_scale;
VFX_EXPORT using vfx::swing_y;
VFX_EXPORT using vfx::bob_translate;
