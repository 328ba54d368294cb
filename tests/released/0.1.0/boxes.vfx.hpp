// Paints each face with what was baked into it, so that a change in how the file is read shows in the picture.
#pragma once

#include <vfx/kernels.hpp>
using namespace vfx;

struct VFX_MESH Corner {
    VFX_STREAM(Position) float3 position;
    VFX_STREAM(Color) float4 color;
    VFX_STREAM(UV2) float2 xy;
    VFX_STREAM(UV3) float2 zw;
};

struct Painted {
    VFX_POSITION float4 position;
    float3 paint;
};

VFX_VERTEX inline Painted place(Corner corner, Camera camera, Object object) {
    const Basis axes = quat_to_basis(float4(corner.xy, corner.zw));
    const BoxPoint box = box_point(object, corner.position, corner.color, axes);
    return {to_clip(camera, box.world), 0.5f + 0.2f * axes.y + 0.4f * decode_origin(corner.color)};
}

VFX_FRAGMENT inline float4 paint(Painted pixel) { return {pixel.paint, 1.0f}; }
