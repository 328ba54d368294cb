// Lit smoke: the flipbook is the albedo, and a normal map with the same frames gives each puff its shape.
// Its colours are halves, which phones compute faster.
#pragma once

#include <vfx/kernels.hpp>

#include <vfx/half.hpp>
using namespace vfx;

struct Particle {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) half4 color;
    VFX_STREAM(Normal) float3 normal;
    VFX_STREAM(Tangent) float4 tangent;
    VFX_STREAM(UV) float2 uv;
    VFX_STREAM(UV2) float2 next_uv;
    VFX_STREAM(AnimBlend) float blend;
};

struct Params {
    /// Multiplies the albedo. 0.5 leaves it as it is.
    VFX_COLOR VFX_RANGE(0, 1) half4 tint = half4(0.5f);
    /// From matte smoke to molten metal.
    Finish finish = {.metallic = 0.0f, .smoothness = 0.2f, .wrap = 0.4f};
    /// The strength of the normal map.
    VFX_RANGE(0, 2) float bumpiness = 1.0f;
    /// One over the distance across which smoke fades into the scene.
    VFX_RANGE(0.1f, 3) float inv_fade = 1.0f;
};

struct Varyings {
    VFX_POSITION float4 position;
    half4 color;
    float4 tangent;
    float3 world, normal;
    float2 uv, next_uv;
    float blend;
};

VFX_SCENE(smoke)
VFX_VERTEX inline Varyings vert(Particle particle, Camera camera, Params params) {
    return {.position = to_clip(camera, particle.position),
            .color = particle.color * params.tint,
            .tangent = particle.tangent,
            .world = particle.position,
            .normal = particle.normal,
            .uv = particle.uv,
            .next_uv = particle.next_uv,
            .blend = particle.blend};
}

VFX_BLEND(SrcAlpha, OneMinusSrcAlpha)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline half4 frag(Varyings pixel, Camera camera, Light light, Fog fog, Params params,
                               VFX_TEXTURE(smoke_flipbook) Texture2D sheet,
                               VFX_TEXTURE(smoke_normals) Texture2D normals, VFX_SCENE_DEPTH Texture2D scene_depth) {
    const half4 albedo =
        saturate(flipbook_blend(sheet.sample(pixel.uv), sheet.sample(pixel.next_uv), pixel.blend, pixel.color));
    const float4 bump = lerp(normals.sample(pixel.uv), normals.sample(pixel.next_uv), pixel.blend);
    const float3 normal = mapped_normal(pixel.normal, pixel.tangent, bump.xyz, params.bumpiness);
    const half3 color = shade(light, params.finish, albedo.rgb, normal, -view_ray(camera.view, pixel.world));
    const float depth = view_depth(camera.view, pixel.world);
    const half fade = soft_fade(scene_eye_depth(scene_depth, camera, pixel.position), depth, params.inv_fade);
    return half4(apply_fog(fog, color, depth), albedo.a * fade);
}
