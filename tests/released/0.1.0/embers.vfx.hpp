// Streams, blocks, a texture, state, an enum and an export: one of each thing that gets a generated name.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

enum class Shape { Round, Streak };

struct Look {
    Shape shape = Shape::Streak;
    VFX_RANGE(0, 1) float size = 0.125f;
    VFX_COLOR float4 tint = {1.0f, 0.5f, 0.25f, 1.0f};
};

struct Ember {
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV) float2 uv;
    VFX_STREAM(Center) float3 center;
    VFX_STREAM(Velocity) float3 velocity;
};

struct Glow {
    VFX_POSITION float4 position;
    VFX_FLAT float4 color;
    float2 uv;
};

VFX_EXPORT inline float width(Look look, uint input) {
    return look.shape == Shape::Round ? look.size : look.size * hash_float(input);
}

VFX_SCENE(sparks)
VFX_VERTEX inline Glow place(Ember ember, Camera camera, Stretch stretch, Look look) {
    const Sprite sprite{ember.center, ember.velocity, float3(width(look, 7u))};
    return {to_clip(camera, stretched_corner(sprite, camera.view, stretch, ember.uv)), ember.color * look.tint,
            ember.uv};
}

VFX_BLEND(SrcAlpha, One)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 paint(Glow pixel, VFX_TEXTURE(spark) VFX_CLAMP Texture2D streak) {
    return streak.sample(pixel.uv) * pixel.color;
}
