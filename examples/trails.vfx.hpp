// Fireflies that circle a ball, each with a ribbon through the places where it has been.
#include <vfx/kernels.hpp>
#include <vfx/kernels/particles.hpp>
#include <vfx/kernels/ribbon.hpp>
using namespace vfx;

inline constexpr uint flies = 128u;
inline constexpr uint points = 48u;
inline constexpr float3 centre = float3(0.0f, 1.45f, 0.0f);

struct Params {
    VFX_RANGE(0, 4) float swirl = 0.5f;
    VFX_RANGE(0.01f, 0.1f) float width = 0.022f;
};

/// A fly's points are a ring, in which each step overwrites the oldest.
inline uint place_of(uint fly, FrameStep tick, uint age) {
    return fly * points + (tick.number + points - age) % points;
}

VFX_START VFX_THREADS(flies) VFX_COMPUTE(64)
inline void release(VFX_THREAD_INDEX uint fly, VFX_COUNT(flies) RWBuffer<Motion> motions,
                    VFX_COUNT(flies* points) RWBuffer<float3> history, VFX_COUNT(1) RWBuffer<DrawCount> ribbons) {
    const float3 position = centre + 1.2f * emit_on_sphere(hash_float2(fly));
    motions[fly] = {position, float3(0.0f)};
    for (uint i = 0u; i < points; ++i) {
        history[fly * points + i] = position;
    }
    if (fly == 0u) {
        ribbons[0] = {ribbon_vertices(points), flies};
    }
}

VFX_THREADS(flies) VFX_COMPUTE(64)
inline void move(VFX_THREAD_INDEX uint fly, FrameStep tick, Params params, RWBuffer<Motion> motions,
                 RWBuffer<float3> history) {
    const Motion old = motions[fly];
    const float3 outward = old.position - centre;
    const float3 axis = emit_on_sphere(hash_float2(fly + 2u * flies));
    const float3 force = 3.0f * cross(axis, normalize_or(outward, axis)) - 3.2f * outward +
                         params.swirl * turbulence(old.position, 0.5f, 0.0f);
    const float3 velocity = apply_drag(old.velocity + force * tick.seconds, 1.4f, tick.seconds);
    const auto ball = [](float3 p) { return sphere_distance(p - centre, 1.0f); };
    Motion motion = collide_with_field({old.position + velocity * tick.seconds, velocity}, ball, 0.05f, {0.8f, 0.0f});
    motion = collide_with_plane(motion, float3(0.0f, 1.0f, 0.0f), 0.05f, {0.8f, 0.0f});
    motions[fly] = motion;
    history[place_of(fly, tick, 0u)] = motion.position;
}

struct Varyings {
    VFX_POSITION float4 position;
    float3 color;
    float side;
};

VFX_SCENE(sparks)
VFX_COUNT_FROM(ribbons)
VFX_VERTEX inline Varyings vert(VFX_VERTEX_INDEX uint vertex, VFX_INSTANCE_INDEX uint fly, FrameStep tick,
                                Camera camera, Params params, Buffer<float3> history) {
    const RibbonVertex at = ribbon_vertex(vertex);
    const float3 newer = history[place_of(fly, tick, max(at.point, 1u) - 1u)];
    const float3 here = history[place_of(fly, tick, at.point)];
    const float3 older = history[place_of(fly, tick, min(at.point + 1u, points - 1u))];
    const float fade = 1.0f - float(at.point) / float(points - 1u);
    const float taper = min(0.4f * float(at.point), 0.3f + 0.7f * fade);
    const float3 world = ribbon_corner(camera.view, newer, here, older, at.side * params.width * taper);
    const float3 hue = lerp(float3(1.0f, 0.35f, 0.06f), float3(0.75f, 0.15f, 0.9f), hash_float(fly + flies));
    return {to_clip(camera, world), (hue + 0.3f * fade * fade * fade * fade) * (0.8f * fade * fade), at.side};
}

VFX_BLEND(One, One)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel) {
    const float core = saturate(1.0f - pixel.side * pixel.side);
    return float4(pixel.color * (core * core), 0.0f);
}
