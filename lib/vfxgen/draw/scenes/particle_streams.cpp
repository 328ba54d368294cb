#include "vfxgen/draw/scenes/particle_streams.hpp"

#include "vfxgen/draw/scenes/smoke_textures.hpp"

#include <algorithm>

namespace vfxgen::scenes {
namespace {

float4 padded(float x) { return {x, 0, 0, 0}; }
float4 padded(std::uint32_t x) { return {x, 0, 0, 0}; }
float4 padded(const float2& v) { return {v, 0, 0}; }
float4 padded(const float3& v) { return {v, 0}; }
float4 padded(const float4& v) { return v; }

/// A slow wave for each component, at a phase of the particle's own.
float4 wave_angle(const Particle& p, float age) { return full_turn * p.random.wzyx + float4(5, 7, 9, 11) * age; }
float3 noise_impulse(const Particle& p) { return 0.5F * cos(wave_angle(p, p.age)).xyz; }
/// The integral of `noise_impulse` since birth.
float3 noise_sum(const Particle& p) {
    return 0.5F * p.lifetime * (sin(wave_angle(p, p.age)) - sin(wave_angle(p, 0))).xyz / float3(5, 7, 9);
}

float early_glow(const Particle& p) { return 1 - vfx::smoothstep(0, 0.3F, p.age); }
float3 trail_step(const Particle& p) { return 0.05F * p.velocity; }
float3 spin_axis(const Particle& p) { return dot(p.spin, p.spin) > 0 ? normalize(p.spin) : float3(0, 0, 1); }

/// Two bytes in each float.
float2 packed_color(const Particle& p) {
    const float4 bytes = round(p.color * 255.0F);
    return 256.0F * bytes.xz + bytes.yw;
}

struct NamedSource {
    std::string_view name;
    unsigned components;
    float4 (*read)(const Particle&, const ParticleVertex&);
    /// The name then takes an ending: X, XY and so on, up to `components` letters.
    bool family = false;
};

#define VFXGEN_READ(value)                                                                                             \
    []([[maybe_unused]] const Particle& p, [[maybe_unused]] const ParticleVertex& v) { return padded(value); }

constexpr auto vertex_sources = std::to_array<NamedSource>({
    {"Position", 3, VFXGEN_READ(v.position)},
    {"Normal", 3, VFXGEN_READ(v.normal)},
    {"Tangent", 4, VFXGEN_READ(v.tangent)},
    {"UV", 2, VFXGEN_READ(v.uv)},
    {"UV2", 2, VFXGEN_READ(v.next_uv)},
    {"UV3", 2, VFXGEN_READ(v.uv)},
    {"UV4", 2, VFXGEN_READ(v.uv)},
});

constexpr auto particle_sources = std::to_array<NamedSource>({
    {"Color", 4, VFXGEN_READ(p.color)},
    {"AnimBlend", 1, VFXGEN_READ(vfx::frac(flipbook_frame(p.age)))},
    {"AnimFrame", 1, VFXGEN_READ(flipbook_frame(p.age))},
    {"Center", 3, VFXGEN_READ(p.center)},
    {"VertexID", 1, VFXGEN_READ(v.id)},
    {"Size", 3, VFXGEN_READ(p.size), true},
    {"Rotation", 1, VFXGEN_READ(p.rotation.z)},
    {"Rotation3D", 3, VFXGEN_READ(p.rotation)},
    {"RotationSpeed", 1, VFXGEN_READ(p.spin.z)},
    {"RotationSpeed3D", 3, VFXGEN_READ(p.spin)},
    {"Velocity", 3, VFXGEN_READ(p.velocity)},
    {"Speed", 1, VFXGEN_READ(length(p.velocity))},
    {"AgePercent", 1, VFXGEN_READ(p.age)},
    {"InvStartLifetime", 1, VFXGEN_READ(1 / p.lifetime)},
    {"StableRandom", 4, VFXGEN_READ(p.random), true},
    {"VaryingRandom", 4, VFXGEN_READ(0.5F + 0.5F * sin(wave_angle(p, p.age))), true},
    {"Custom1", 4, VFXGEN_READ(float4(early_glow(p), p.age, p.random.z, 1)), true},
    {"Custom2", 4, VFXGEN_READ(float4(1 - p.age, 4 * p.age * (1 - p.age), p.random.w, 1)), true},
    {"NoiseSum", 3, VFXGEN_READ(noise_sum(p)), true},
    {"NoiseImpulse", 3, VFXGEN_READ(noise_impulse(p)), true},
    {"MeshIndex", 1, VFXGEN_READ(0.0F)},
    {"ParticleIndex", 1, VFXGEN_READ(p.index)},
    {"ColorPackedAsTwoFloats", 2, VFXGEN_READ(packed_color(p))},
    {"MeshAxisOfRotation", 3, VFXGEN_READ(spin_axis(p))},
    {"NextTrailCenter", 3, VFXGEN_READ(p.center + trail_step(p))},
    {"PreviousTrailCenter", 3, VFXGEN_READ(p.center - trail_step(p))},
    {"PercentageAlongTrail", 1, VFXGEN_READ(p.age)},
    {"TrailWidth", 1, VFXGEN_READ(p.size.x)},
});

#undef VFXGEN_READ

/// 0 when `name` is not that of the source.
unsigned components_named(const NamedSource& source, std::string_view name) {
    if (!source.family) {
        return name == source.name ? source.components : 0;
    }
    const std::string_view ending = name.starts_with(source.name) ? name.substr(source.name.size()) : "";
    return std::string_view("XYZW", source.components).starts_with(ending) ? static_cast<unsigned>(ending.size()) : 0;
}

} // namespace

Float4 StreamSource::value(const Particle& particle, const ParticleVertex& vertex) const {
    Float4 result = to_array(read(particle, vertex));
    std::fill(result.begin() + components, result.end(), 0.0F);
    return result;
}

std::optional<StreamSource> find_stream_source(std::string_view name) {
    if (const auto found = std::ranges::find(vertex_sources, name, &NamedSource::name); found != vertex_sources.end()) {
        return StreamSource{found->components, true, found->read};
    }
    for (const NamedSource& source : particle_sources) {
        if (const unsigned components = components_named(source, name)) {
            return StreamSource{components, false, source.read};
        }
    }
    return std::nullopt;
}

float flipbook_frame(float age) {
    constexpr float frames = flipbook_side * flipbook_side;
    return std::min(age * frames, frames - 1);
}

} // namespace vfxgen::scenes
