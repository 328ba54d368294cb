// Sparks without vertex streams: a compute stage turns each particle into a quad, and one draw reads them all.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct Particle {
    VFX_STREAM(Center) float3 center;
    VFX_STREAM(SizeX) float size;
    VFX_STREAM(Velocity) float3 velocity;
    VFX_STREAM(Color) float4 color;
};

struct Quad {
    array<float3, 4> corners;
    float4 color;
};

struct Params {
    /// How many particles the buffer holds.
    VFX_RANGE(1, 256) uint count = 256;
    /// Classic or freeform, and how long a spark is.
    Stretch stretch = {.velocity_scale = 0.05f, .freeform = true};
    /// Multiplies each particle's colour.
    VFX_COLOR VFX_RANGE(0, 8) float3 tint = float3(2.5f);
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float2 uv;
};

inline float2 corner_uv(uint corner) { return float2(uint2(corner % 2u, corner / 2u)); }

VFX_COMPUTE(64) // One thread for each particle.
inline void make_quads(VFX_THREAD_INDEX uint index, Camera camera, Params params, Buffer<Particle> particles,
                       RWBuffer<Quad> quads) {
    if (index >= params.count) {
        return;
    }
    const Particle particle = particles[index];
    const Sprite sprite = {particle.center, particle.velocity, float3(particle.size)};
    for (uint corner = 0; corner < 4u; ++corner) {
        quads[index].corners[corner] = stretched_corner(sprite, camera.view, params.stretch, corner_uv(corner));
    }
    quads[index].color = particle.color * float4(params.tint, 1.0f);
}

VFX_SCENE(sparks)
VFX_COUNT(256 * 6) // Six vertices for each particle.
VFX_VERTEX inline Varyings vert(VFX_VERTEX_INDEX uint index, Camera camera, Buffer<Quad> quads) {
    constexpr array<uint, 6> two_triangles = {0, 2, 1, 1, 2, 3};
    const uint corner = two_triangles[index % 6u];
    return {to_clip(camera, quads[index / 6u].corners[corner]), quads[index / 6u].color, corner_uv(corner)};
}

VFX_BLEND(SrcAlpha, One)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, VFX_TEXTURE(dot) VFX_CLAMP Texture2D glow) {
    return glow.sample(pixel.uv) * pixel.color;
}
