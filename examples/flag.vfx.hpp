// A vertex animation texture: baked cloth, played back with no bones. Each vertex has a column, and each frame a row.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct VFX_MESH Vertex {
    VFX_STREAM(Position) float3 position;
    /// Shows in place of the pattern where alpha is 0.
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV) float2 uv;
    /// u is the middle of the vertex's column.
    VFX_STREAM(UV2) float2 lookup;
};

struct Params {
    /// Loops in each second.
    VFX_RANGE(0, 3) float speed = 0.8f;
    VFX_COLOR VFX_RANGE(0, 1) float3 field = float3(0.78f, 0.1f, 0.09f);
    VFX_COLOR VFX_RANGE(0, 1) float3 emblem = float3(1.0f, 0.82f, 0.3f);
    Finish finish = {.metallic = 0.0f, .smoothness = 0.35f, .wrap = 0.3f};
};

struct Varyings {
    VFX_POSITION float4 position;
    float4 color;
    float3 world, normal;
    float2 uv;
};

/// Blends the two frames around a moment of the loop. It loads them, since a sampler would also blend in the next
/// vertex.
inline float3 baked(Texture2D frames, float u, float loops) {
    const uint2 size = frames.size();
    const uint column = min(uint(saturate(u) * float(size.x)), size.x - 1u);
    const float moment = frac(loops) * float(size.y);
    const uint row = uint(moment);
    return lerp(frames.load(uint2(column, row % size.y)).xyz, frames.load(uint2(column, (row + 1u) % size.y)).xyz,
                moment - float(row));
}

VFX_SCENE(flag)
VFX_VERTEX inline Varyings vert(Vertex vertex, Camera camera, Object object, Params params,
                                VFX_TEXTURE(flag_offsets) VFX_NEAREST Texture2D offsets,
                                VFX_TEXTURE(flag_normals) VFX_NEAREST Texture2D normals) {
    const float loops = camera.time * params.speed;
    const float3 world = transform_point(object.to_world, vertex.position + baked(offsets, vertex.lookup.x, loops));
    const float3 normal = world_normal(object, 2.0f * baked(normals, vertex.lookup.x, loops) - 1.0f);
    return {to_clip(camera, world), vertex.color, world, normal, vertex.uv};
}

VFX_CULL(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, VFX_FRONT_FACING bool is_front, Camera camera, Light light,
                                Params params) {
    const float2 from_middle = abs(pixel.uv - 0.5f) * float2(1.6f, 1.0f);
    const float ring = abs(from_middle.x + from_middle.y - 0.24f) - 0.06f;
    const float stripe = abs(from_middle.y - 0.42f) - 0.025f;
    const float3 pattern = lerp(params.emblem, params.field, smoothstep(-0.005f, 0.005f, min(ring, stripe)));
    const float3 albedo = lerp(pixel.color.rgb, pattern, pixel.color.a);
    const float3 normal = normalize_or(is_front ? pixel.normal : -pixel.normal, float3(0.0f, 1.0f, 0.0f));
    return float4(shade(light, params.finish, albedo, normal, -view_ray(camera.view, pixel.world)), 1.0f);
}
