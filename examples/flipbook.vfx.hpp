// Smoke: blended flipbook frames that glow while young, fade where they meet the scene, and sink into fog.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct Particle {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV) float2 uv;
    VFX_STREAM(UV2) float2 next_uv;
    VFX_STREAM(AnimBlend) float blend;
    VFX_STREAM(Custom1X) float heat;
};

struct Params {
    /// Multiplies the smoke. 0.5 leaves it as it is.
    VFX_COLOR VFX_RANGE(0, 1) float4 tint = float4(0.5f);
    /// The light that a particle gives off when Custom1.x is 1.
    VFX_COLOR VFX_RANGE(0, 4) float3 glow = float3(2.0f, 0.7f, 0.15f);
    /// One over the distance across which smoke fades into the scene.
    VFX_RANGE(0.1f, 3) float inv_fade = 1.0f;
    /// Scales and moves the sheet.
    Tiling tiling;
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float2 uv, next_uv;
    float blend, heat, depth;
};

VFX_SCENE(smoke)
VFX_VERTEX inline Varyings vert(Particle particle, Camera camera, Params params) {
    return {.position = to_clip(camera, particle.position),
            .color = particle.color * params.tint,
            .uv = tile_uv(params.tiling, particle.uv),
            .next_uv = tile_uv(params.tiling, particle.next_uv),
            .blend = particle.blend,
            .heat = particle.heat,
            .depth = view_depth(camera.view, particle.position)};
}

VFX_BLEND(SrcAlpha, OneMinusSrcAlpha)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, Camera camera, Fog fog, Params params,
                                VFX_TEXTURE(smoke_flipbook) Texture2D sheet, VFX_SCENE_DEPTH Texture2D scene_depth) {
    float4 color = flipbook_blend(sheet.sample(pixel.uv), sheet.sample(pixel.next_uv), pixel.blend, pixel.color);
    color.rgb += params.glow * (pixel.heat * color.a);
    color.a *= soft_fade(scene_eye_depth(scene_depth, camera, pixel.position), pixel.depth, params.inv_fade);
    return float4(apply_fog(fog, color.rgb, pixel.depth), saturate(color.a));
}

// These also appear as functions for your own shaders.
VFX_EXPORT using vfx::flipbook_blend;
VFX_EXPORT using vfx::soft_fade;
