// The `mail` scene without boxes, for comparison: each pixel marches one field, which repeats a link over a grid.
// Links reach into the cells around theirs, so every step measures nine of them.
#pragma once

#define LINK_ONLY
#include "../../../examples/chain.vfx.hpp"

constexpr float3 link_half_size = float3(0.14f, 0.5f, 0.8f);
constexpr float2 pitch = float2(0.8f, 1.04f);
constexpr float2 last_cell = float2(159.0f, 99.0f);

/// Turns a vector about z by minus the angle of a cell's link, which is 120 or 60 degrees.
inline float3 turn_to_link(float3 v, float2 cell) {
    const float cosine = (int(cell.x + cell.y) & 1) == 0 ? -0.5f : 0.5f;
    const float sine = 0.8660254f;
    return float3(cosine * v.x + sine * v.y, cosine * v.y - sine * v.x, v.z);
}

inline float3 in_link(float3 p, float2 cell) {
    return turn_to_link(p - float3(cell.x * pitch.x, 0.0f, cell.y * pitch.y), cell);
}

struct Nearest {
    float gap;
    float2 cell;
};

inline Nearest nearest_link(float3 p) {
    const float2 own = round(p.xz / pitch);
    Nearest nearest = {1e30f, own};
    for (int i = 0; i < 9; ++i) {
        const float2 cell = clamp(own + float2(int2(i % 3 - 1, i / 3 - 1)), float2(0.0f), last_cell);
        const float gap = link_distance(in_link(p, cell), link_half_size);
        nearest.cell = gap < nearest.gap ? cell : nearest.cell;
        nearest.gap = min(gap, nearest.gap);
    }
    return nearest;
}

struct Screen {
    VFX_POSITION float4 position;
    /// Where the pixel's ray starts in the world, and where it heads.
    float3 eye, heading;
};

VFX_SCENE(mail) VFX_COUNT(3) VFX_VERTEX inline Screen vert(VFX_VERTEX_INDEX uint index, Camera camera) {
    const float2 clip = 4.0f * float2(uint2(index / 2u, index % 2u)) - 1.0f;
    const View view = camera.view;
    const float3 aside = view.right * clip.x / dot(camera.view_projection[0].xyz, view.right) +
                         view.up * clip.y / dot(camera.view_projection[1].xyz, view.up);
    return {float4(clip, 0.5f, 1.0f), view.orthographic ? view.position + aside : view.position,
            view.orthographic ? view.forward : view.forward + aside};
}

VFX_FRAGMENT inline Result frag(Screen pixel, Camera camera, Object object, Light light, Fog fog, Params params) {
    const float3 middle = 0.5f * float3(last_cell.x * pitch.x, 0.0f, last_cell.y * pitch.y);
    const Ray whole = {transform_point(object.to_object, pixel.eye) - middle,
                       normalize(transform_direction(object.to_object, pixel.heading))};
    const Ray ray = clip_to_box(whole, middle + link_half_size.yyz);
    Hit hit = march(ray, link_half_size.x, [&](float3 p) { return nearest_link(p + middle).gap; });
    const float3 position = hit.position + middle;
    const float3 world = transform_point(object.to_world, position);
    const float2 cell = nearest_link(position).cell;
    hit.position = in_link(position, cell);
    // This far from the origin, the gradient of the whole field carries too much rounding error.
    hit.normal =
        field_normal(hit.position, 0.01f * link_half_size.x, [](float3 p) { return link_distance(p, link_half_size); });
    const float3 flip = float3(1.0f, -1.0f, 1.0f); // A turn between two mirrorings runs backward.
    const float3 normal = world_normal(object, flip * turn_to_link(flip * hit.normal, cell));
    return shade_link({hit, world, normal, stored_depth(camera, view_depth(camera.view, world))}, camera, light, fog,
                      params);
}
