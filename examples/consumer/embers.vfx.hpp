// Embers that the GPU emits, moves, sorts and counts. embers.cpp runs their frame.
#include <vfx/kernels.hpp>
#include <vfx/kernels/particles.hpp>
#include <vfx/kernels/ribbon.hpp>
#include <vfx/kernels/sort.hpp>
using namespace vfx;

inline constexpr uint capacity = 2000u;

struct Ember {
    Motion motion;
    float life;
};

VFX_START VFX_THREADS(capacity) VFX_COMPUTE(64)
inline void reset(VFX_THREAD_INDEX uint i, VFX_COUNT(capacity) RWBuffer<uint> free_slots,
                  VFX_COUNT(1) RWBuffer<int> free_count) {
    fill_pool(free_slots, free_count, capacity, i);
}

VFX_THREADS(1) VFX_COMPUTE(1)
inline void plan(FrameStep tick, VFX_COUNT(1) RWBuffer<DispatchCount> births, VFX_COUNT(1) RWBuffer<DrawCount> quads) {
    births[0] = {emitted_in(tick, 1200.0f)};
    quads[0] = {.vertices = 6u};
}

VFX_COUNT_FROM(births) VFX_COMPUTE(1)
inline void emit(VFX_THREAD_INDEX uint i, FrameStep tick, Buffer<uint> free_slots, RWBuffer<int> free_count,
                 VFX_COUNT(capacity) RWBuffer<Ember> pool) {
    if (const int slot = take_from_pool(free_slots, free_count); slot >= 0) {
        const float3 random = hash_float3(uint2(i, tick.number));
        pool[slot] = {
            {float3(0.0f), (4.0f + 3.0f * random.z) * emit_in_cone(float3(0.0f, 1.0f, 0.0f), 0.45f, random.xy)}, 1.51f};
    }
}

VFX_THREADS(sort_size(capacity)) VFX_COMPUTE(64)
inline void fly(VFX_THREAD_INDEX uint i, FrameStep tick, Camera camera, RWBuffer<Ember> pool, RWBuffer<uint> free_slots,
                RWBuffer<int> free_count, RWBuffer<DrawCount> quads,
                VFX_COUNT(sort_size(capacity)) RWBuffer<SortEntry> order) {
    order[i] = {unsorted_key, i};
    if (i >= capacity || pool[i].life <= 0.0f) {
        return;
    }
    Ember& ember = pool[i];
    ember.motion.velocity.y -= 9.8f * tick.seconds;
    ember.motion.position += ember.motion.velocity * tick.seconds;
    ember.motion = collide_with_plane(ember.motion, float3(0.0f, 1.0f, 0.0f), 0.0f, {});
    ember.life -= tick.seconds;
    if (ember.life <= 0.0f) {
        return_to_pool(free_slots, free_count, i);
    } else {
        order[i].key = view_depth(camera.view, ember.motion.position);
        atomic_add(quads[0].instances, 1u);
    }
}

VFX_REPEAT(sort_passes(capacity)) VFX_THREADS(sort_size(capacity) / 2u) VFX_COMPUTE(sort_group_threads)
inline void sort(VFX_PASS_INDEX uint pass, VFX_GROUP_INDEX uint group, VFX_LOCAL_INDEX uint lane,
                 VFX_SHARED SortTile& tile, RWBuffer<SortEntry> order) {
    sort_pass(order, tile, pass, group, lane);
}

struct Varyings {
    VFX_POSITION float4 position;
    float2 offset;
    VFX_FLAT float heat;
};

VFX_SCENE(sparks)
VFX_COUNT_FROM(quads)
VFX_VERTEX inline Varyings vert(VFX_VERTEX_INDEX uint vertex, VFX_INSTANCE_INDEX uint instance, Camera camera,
                                Buffer<Ember> pool, Buffer<SortEntry> order) {
    const Ember ember = pool[order[instance].index];
    const float2 offset = 2.0f * quad_corner(vertex) - 1.0f;
    const float3 world = ember.motion.position + 0.035f * (offset.x * camera.view.right + offset.y * camera.view.up);
    return {to_clip(camera, world), offset, ember.life / 1.5f};
}

VFX_BLEND(SrcAlpha, OneMinusSrcAlpha)
VFX_CULL(Off)
VFX_DEPTH_WRITE(Off)
VFX_FRAGMENT inline float4 frag(Varyings pixel) {
    const float3 color = lerp(float3(0.7f, 0.1f, 0.02f), float3(1.0f, 0.95f, 0.5f), pixel.heat * pixel.heat);
    return float4(color, saturate(2.0f - 2.0f * dot(pixel.offset, pixel.offset)));
}
