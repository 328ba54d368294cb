// A chain: each link is a distance field, marched inside a box that `vfxgen bake` prepared.
// Define SKINNED for a mesh with bones, or LINK_ONLY to use the link's look in stages of your own.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

VFX_EXPORT using vfx::decode_origin;
VFX_EXPORT using vfx::quat_rotate;

/// Marches from a point around a link's box toward a point inside it, both in units of the box's half size.
VFX_EXPORT inline Hit march_link(VFX_UNIT float3 from, float3 toward, VFX_RANGE(0.001f, 100) float size) {
    const float3 half_size = size * float3(0.14f, 0.5f, 0.8f);
    const float3 origin = 2.0f * from * half_size;
    const Ray ray = {origin, normalize_or(toward * half_size - origin, float3(0.0f, 0.0f, 1.0f))};
    return march_box(ray, half_size, [&](float3 p) { return link_distance(p, half_size); });
}

struct Params {
    /// The colour of the metal.
    VFX_COLOR VFX_RANGE(0, 1) float3 metal = float3(1.0f, 0.74f, 0.36f);
    /// From cast to polished.
    VFX_RANGE(0, 0.6f) float smoothness = 0.55f;
    /// How dark the inside of a link is.
    VFX_RANGE(0, 1) float tarnish = 0.6f;
};

struct Result {
    float4 color;
    VFX_DEPTH float depth;
    VFX_DISCARD bool is_miss;
};

/// Metal shows its surroundings: here a dark ground, a bright horizon and the sky.
inline float3 surroundings(Light light, float3 direction) {
    const float3 sky = lerp(light.color, 1.6f * light.ambient, smoothstep(0.0f, 0.9f, direction.y));
    const float glow = 0.7f + 0.3f * dot(direction, light.direction);
    return lerp(0.3f * light.ambient, sky * glow, smoothstep(-0.45f, 0.25f, direction.y));
}

inline Result shade_link(Surface surface, Camera camera, Light light, Fog fog, Params params) {
    const float3 ray = view_ray(camera.view, surface.position);
    const float inward = -dot(surface.hit.normal, normalize_or(surface.hit.position, float3(0.0f)));
    const float3 albedo = params.metal * (1.0f - params.tarnish * smoothstep(-0.5f, 1.0f, inward));
    light.ambient = surroundings(light, reflect(ray, surface.normal));
    const float3 lit = shade(light, {.metallic = 0.85f, .smoothness = params.smoothness}, albedo, surface.normal, -ray);
    const float3 color = 1.0f - exp(-1.5f * lit); // Highlights roll off and keep their hue.
    return {float4(apply_fog(fog, color, view_depth(camera.view, surface.position)), 1.0f), surface.depth,
            !surface.hit.found};
}

#ifndef LINK_ONLY

struct VFX_MESH Corner {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) float4 color;
#ifdef SKINNED
    VFX_STREAM(Normal) float3 normal;
    VFX_STREAM(Tangent) float4 tangent;
    VFX_STREAM(UV4) float2 rotation_xy;
    VFX_OWN_STREAM float2 rotation_zw;
#else
    VFX_STREAM(UV2) float2 rotation_xy;
    VFX_STREAM(UV3) float2 rotation_zw;
#endif
};

struct Varyings {
    VFX_POSITION float4 position;
    BoxPoint box;
};

VFX_SCENE(chain)
VFX_VERTEX inline Varyings vert(Corner corner, Camera camera, Object object) {
    const float4 rotation = float4(corner.rotation_xy, corner.rotation_zw);
#ifdef SKINNED
    const Basis axes = skinned_axes(corner.normal, corner.tangent.xyz, rotation);
#else
    const Basis axes = quat_to_basis(rotation);
#endif
    const BoxPoint box = box_point(object, corner.position, corner.color, axes);
    return {to_clip(camera, box.world), box};
}

VFX_CULL(Front)
VFX_FRAGMENT inline Result frag(Varyings pixel, Camera camera, Light light, Fog fog, Params params) {
    const auto link = [&](float3 p) { return link_distance(p, pixel.box.half_size); };
    return shade_link(trace_box(camera, pixel.box, link), camera, light, fog, params);
}

#endif
