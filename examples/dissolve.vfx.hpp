// A mesh that comes apart: each triangle becomes a particle that drifts off and fades as `ramp` goes from 0 to 1.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct VFX_MESH Corner {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV) float2 uv;
};

struct Params {
    /// Multiplies the texture and the mesh's colours.
    VFX_COLOR VFX_RANGE(0, 1) float4 tint = float4(1.0f, 0.52f, 0.32f, 1.0f);
    /// Above 1, the particles glow.
    VFX_RANGE(0, 8) float brightness = 1.6f;
    /// How far the effect has come. Nothing is drawn at 0 or 1.
    VFX_RANGE(0, 1) float ramp = 0.44f;
    /// The width of a particle.
    VFX_RANGE(0, 0.5f) float size = 0.2f;
    /// How much the particles scatter, against how much they swirl together.
    VFX_RANGE(0, 4) float spread = 1.3f;
    /// How tight the swirls are.
    VFX_RANGE(0, 3) float frequency = 1.0f;
    /// How far a particle goes in its life.
    VFX_RANGE(0, 3) float motion = 0.14f;
    /// One over the distance across which a particle fades into the scene.
    VFX_RANGE(0.1f, 20) float inv_fade = 10.0f;
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float2 uv;
    float depth;
};

VFX_VERTEX inline Corner vert(Corner corner, Object object) {
    return {transform_point(object.to_world, corner.position), corner.color, corner.uv};
}

VFX_GEOMETRY inline Strip<Varyings, 4> scatter(array<Corner, 3> corners, VFX_TRIANGLE_INDEX uint index, Camera camera,
                                               Params params) {
    const float2 uv = (corners[0].uv + corners[1].uv + corners[2].uv) / 3.0f;
    const float life = dissolve_life(saturate(uv.x), params.ramp);
    const float fade = dissolve_fade(life);
    Strip<Varyings, 4> quad;
    if (fade > 0.0f) {
        const float3 drift = params.spread * dissolve_direction(index) + dissolve_curl(uv, params.frequency);
        const float3 start = (corners[0].position + corners[1].position + corners[2].position) / 3.0f;
        const float3 center = start + life * params.motion * drift;
        const float4 color = (corners[0].color + corners[1].color + corners[2].color) / 3.0f * params.tint;
        for (uint i = 0; i < 4u; ++i) {
            const float2 corner = float2(uint2(i / 2u, i % 2u));
            const float2 offset = (corner - 0.5f) * params.size;
            const float3 world = center + offset.x * camera.view.right + offset.y * camera.view.up;
            quad.emit(
                {to_clip(camera, world), float4(color.rgb, color.a * fade), corner, view_depth(camera.view, world)});
        }
    }
    return quad;
}

VFX_BLEND(One, OneMinusSrcAlpha)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, Camera camera, Params params, VFX_TEXTURE(dot) VFX_CLAMP Texture2D mote,
                                VFX_SCENE_DEPTH Texture2D scene_depth) {
    const float4 color = mote.sample(pixel.uv) * pixel.color;
    const float soft = soft_fade(scene_eye_depth(scene_depth, camera, pixel.position), pixel.depth, params.inv_fade);
    return float4(color.rgb * params.brightness, 1.0f) * (color.a * soft);
}

// These also appear as functions for your own shaders.
VFX_EXPORT using vfx::dissolve_life;
VFX_EXPORT using vfx::dissolve_fade;
VFX_EXPORT using vfx::dissolve_curl;
