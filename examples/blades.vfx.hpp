// A meadow: each triangle of the ground grows one curved blade of grass, which sways in the wind.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct VFX_MESH Corner {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Normal) float3 normal;
};

struct Params {
    /// The colours at each end of a blade.
    VFX_COLOR VFX_RANGE(0, 1) float3 root_color = float3(0.12f, 0.3f, 0.05f);
    VFX_COLOR VFX_RANGE(0, 1) float3 tip_color = float3(0.75f, 0.95f, 0.3f);
    /// The width and height of the tallest blade.
    VFX_RANGE(0.01f, 1) float2 size = float2(0.045f, 0.42f);
    /// How far a tip hangs over, as a share of the height.
    VFX_RANGE(0, 1) float bend = 0.5f;
    /// How far a gust pushes a tip, in the same measure.
    VFX_RANGE(-0.5f, 0.5f) float3 wind = float3(0.3f, 0.0f, 0.1f);
};

struct Varyings {
    VFX_POSITION float4 position;
    float3 world, normal, albedo;
};

VFX_SCENE(hill)
VFX_VERTEX inline Corner vert(Corner corner, Object object) {
    return {transform_point(object.to_world, corner.position), world_normal(object, corner.normal)};
}

VFX_GEOMETRY inline Strip<Varyings, 7> grow(array<Corner, 3> corners, VFX_TRIANGLE_INDEX uint index, Camera camera,
                                            Params params) {
    const float3 share = hash_float3(uint2(index, 0u)) + 0.01f;
    const float3 root = from_basis({corners[0].position, corners[1].position, corners[2].position}, share) /
                        (share.x + share.y + share.z);
    const float3 up = normalize_or(corners[0].normal + corners[1].normal + corners[2].normal, float3(0.0f, 1.0f, 0.0f));
    const Basis frame = look_basis(up, hash_float3(uint2(index, 1u)) - 0.5f);
    const float2 vigor = lerp(float2(0.55f), float2(1.0f), hash_float2(uint2(index, 2u)));
    const float gust = sine_wave(1.0f, 0.4f * camera.time - 0.25f * (root.x + root.z));
    const float3 lean = params.bend * frame.y + params.wind * (0.5f + gust);
    Strip<Varyings, 7> blade;
    for (uint i = 0; i < 7u; ++i) {
        const float t = float(i / 2u) / 3.0f;
        const float across = (float(i % 2u) - 0.5f) * (1.0f - t * t);
        const float3 world = root + params.size.y * vigor.x * t * (up + t * lean) + params.size.x * across * frame.x;
        const float3 normal = cross(frame.x, up + 2.0f * t * lean);
        blade.emit({to_clip(camera, world), world, normal, lerp(params.root_color, params.tip_color, t * vigor.y)});
    }
    return blade;
}

VFX_CULL(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel, VFX_FRONT_FACING bool is_front, Camera camera, Light light, Fog fog) {
    const float3 to_camera = -view_ray(camera.view, pixel.world);
    const float3 normal = normalize_or(is_front ? pixel.normal : -pixel.normal, to_camera);
    const float3 color = shade(light, {.smoothness = 0.3f, .wrap = 1.0f}, pixel.albedo, normal, to_camera);
    return float4(apply_fog(fog, color, view_depth(camera.view, pixel.world)), 1.0f);
}
