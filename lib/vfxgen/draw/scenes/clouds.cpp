#include "vfxgen/draw/scenes/clouds.hpp"

#include <algorithm>
#include <cmath>

namespace vfxgen::scenes {
namespace {

using vfx::smoothstep;

/// From 0 to 1, in even steps with a little jitter.
float rank_of(const Emission& emission, Random& random) {
    return (static_cast<float>(emission.index) + pick(random)) / static_cast<float>(emission.count);
}

/// A level direction. Steps of the golden angle leave no clumps, however few the particles.
float3 heading_of(const Emission& emission, Random& random) {
    const auto turns = static_cast<float>(std::fmod(0.381966 * emission.index, 1.0));
    const float angle = full_turn * (turns + pick(random, -0.08F, 0.08F));
    return {std::cos(angle), 0, std::sin(angle)};
}

/// Ages are spread evenly, and a particle is born again as it dies.
Particle living_particle(const Emission& emission, Random& random, float lifetime) {
    const double lives = rank_of(emission, random) + static_cast<double>(emission.time) / lifetime;
    return {.index = emission.index,
            .random = float4{pick3(random, 0, 1), pick(random)},
            .lifetime = lifetime,
            .age = static_cast<float>(lives - std::floor(lives))};
}

Particle smoke_particle(const Emission& emission, Random& random) {
    Particle p = living_particle(emission, random, 6);
    // Smoke comes in gusts, which rise as bulges.
    const float gust = 5 * full_turn * static_cast<float>(emission.index) / static_cast<float>(emission.count);
    const float3 heading = heading_of(emission, random);
    const float3 outward = heading * std::sqrt(pick(random, 0.15F, 1));
    const float3 stray = outward * (0.9F + 0.35F * std::sin(gust)) + float3(0, 0.5F * (p.random.y - 0.5F), 0);
    const auto path = [&](float age) {
        const float3 spine(-1.25F + 2.9F * age * age + 0.16F * std::sin(8 * age), 0.05F + 3.7F * age - 0.6F * age * age,
                           0);
        return spine + stray * (0.22F + 0.85F * age);
    };
    p.center = path(p.age);
    p.velocity = (path(p.age + 0.005F) - path(p.age - 0.005F)) / (0.01F * p.lifetime);
    p.size = float3(std::max((0.75F + 1.3F * p.age) * pick(random, 0.7F, 1.3F), emission.least_size));
    p.spin = pick3(random, -0.16F, 0.16F);
    p.rotation = pick3(random, -1.1F, 1.1F) + p.spin * (p.age * p.lifetime);

    // The sun is low on the left; the far side has only the sky's light.
    const float sunlit = vfx::saturate(0.5F - 0.55F * outward.x - 0.25F * std::cos(gust));
    const float3 lit = lerp(float3(0.33F, 0.34F, 0.45F), float3(0.96F, 0.83F, 0.74F), sunlit);
    const float alpha = 0.95F * smoothstep(0, 0.04F, p.age) * (1 - smoothstep(0.45F, 1, p.age));
    p.color = float4(lit * (0.72F + 0.28F * smoothstep(0, 0.4F, p.age)), alpha);
    return p;
}

/// Throws a particle from `start`. It bounces with its middle at the height `floor`.
void throw_particle(Particle& p, float3 start, float3 velocity, float floor) {
    constexpr float gravity = 9.81F;
    float left = p.age * p.lifetime;
    start.y = std::max(start.y, floor);
    for (int bounce = 0; bounce < 8; ++bounce) {
        const float impact = std::sqrt(velocity.y * velocity.y + 2 * gravity * (start.y - floor));
        const float flight = (velocity.y + impact) / gravity;
        if (left < flight) {
            p.center = start + velocity * left - float3(0, gravity / 2 * left * left, 0);
            p.velocity = velocity - float3(0, gravity * left, 0);
            return;
        }
        left -= flight;
        start = float3(start.x + velocity.x * flight, floor, start.z + velocity.z * flight);
        velocity = float3(0.7F * velocity.x, 0.35F * impact, 0.7F * velocity.z);
    }
    p.center = start;
}

Particle spark_particle(const Emission& emission, Random& random) {
    Particle p = living_particle(emission, random, pick(random, 1.1F, 1.9F));
    const float tilt = 0.42F * std::sqrt(pick(random, 0.01F, 1));
    const float3 direction = heading_of(emission, random) * std::sin(tilt) + float3(0, std::cos(tilt), 0);
    const float size = pick(random, 0.035F, 0.07F) * (1 - 0.35F * p.age);
    p.size = float3(std::max(size, emission.least_size * (0.8F + 0.4F * p.random.x)));
    throw_particle(p, float3(0, 0.05F, 0), direction * pick(random, 4.6F, 7.9F), 0.03F);
    p.spin = pick3(random, -2, 2);
    p.rotation = pick3(random, 0, full_turn) + p.spin * (p.age * p.lifetime);

    const float cooled = vfx::saturate(p.age + 0.4F * (p.random.z - 0.5F));
    const float3 warm = lerp(float3(1, 0.95F, 0.72F), float3(1, 0.66F, 0.22F), smoothstep(0, 0.45F, cooled));
    p.color =
        float4(lerp(warm, float3(1, 0.30F, 0.08F), smoothstep(0.45F, 1, cooled)), 1 - smoothstep(0.75F, 1, p.age));
    return p;
}

Particle grass_particle(const Emission& emission, Random& random) {
    Particle p = living_particle(emission, random, 60);
    p.age = vfx::frac(p.age + p.random.w); // Or the tufts' age would grow from the middle outward.
    const float radius = std::clamp(0.19F * std::sqrt(static_cast<float>(emission.count)), 1.9F, 9.0F);
    const float out = std::sqrt(rank_of(emission, random));
    const float3 foot = heading_of(emission, random) * (radius * out);
    const float lush =
        0.5F + 0.25F * (std::sin(1.3F * foot.x + 0.9F * foot.z + 1) + std::sin(1.7F * foot.z - 0.8F * foot.x));
    const float edge = 1 - 0.5F * smoothstep(0.7F, 1, out);
    const float height = std::max(pick(random, 0.45F, 0.85F) * (0.75F + 0.6F * lush) * edge, 2 * emission.least_size);
    p.size = height * float3(0.85F + 0.35F * p.random.x, 1, 1);
    p.center = foot + float3(0, height / 2, 0);
    const float3 tint =
        lerp(float3(1, 0.93F, 0.62F), float3(0.82F, 0.98F, 0.92F), vfx::saturate(lush + 0.5F * (p.random.y - 0.5F)));
    p.color = float4(tint * pick(random, 0.75F, 1), 1);
    return p;
}

Particle debris_particle(const Emission& emission, Random& random) {
    Particle p = living_particle(emission, random, pick(random, 1.7F, 2.3F));
    const float tilt = 0.4F * std::sqrt(pick(random, 0.03F, 1));
    const float3 direction = heading_of(emission, random) * std::sin(tilt) + float3(0, std::cos(tilt), 0);
    const float size = std::max(0.1F + 0.34F * p.random.x * p.random.x * p.random.x, emission.least_size);
    // Chunks are opaque, so they shrink away.
    p.size = size * pick3(random, 0.75F, 1.25F) * (1 - 0.95F * smoothstep(0.9F, 1, p.age));
    throw_particle(p, float3(0), direction * pick(random, 5.2F, 7.8F), 0.3F * size);
    p.spin = pick3(random, -5, 5);
    p.rotation = pick3(random, 0, full_turn) + p.spin * (p.age * p.lifetime);
    p.color =
        float4(lerp(float3(0.62F, 0.60F, 0.60F), float3(0.88F, 0.60F, 0.40F), p.random.y) * pick(random, 0.7F, 1), 1);
    return p;
}

constexpr auto cloud_table = std::to_array<Cloud>({
    {"smoke", 96, Mood::Dusk, {.eye = {0, 2.1F, -6.6F}, .target = {0, 1.65F, 0}}, smoke_particle},
    {"sparks", 480, Mood::Night, {.eye = {0, 1.5F, -6.2F}, .target = {0, 1.3F, 0}}, spark_particle},
    {"grass", 420, Mood::Day, {.eye = {0, 1.45F, -5.7F}, .target = {0, 0.6F, 0}}, grass_particle},
    {"debris", 150, Mood::Dusk, {.eye = {0, 1.7F, -6.4F}, .target = {0, 1.25F, 0}}, debris_particle},
    {"heat", 64, Mood::Dusk, {.eye = {1.2F, 1.7F, -4.2F}, .target = {-0.6F, 1.3F, 0}}, smoke_particle},
});

} // namespace

std::span<const Cloud> clouds() { return cloud_table; }

} // namespace vfxgen::scenes
