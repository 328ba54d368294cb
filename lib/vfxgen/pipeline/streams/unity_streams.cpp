#include "vfxgen/pipeline/streams/unity_streams.hpp"

#include "vfxgen/support/text.hpp"

#include <algorithm>
#include <array>

namespace vfxgen::streams {
namespace {

// clang-format off
constexpr auto table = std::to_array<UnityStream>({
    {"Position", 3}, {"Normal", 3}, {"Tangent", 4}, {"Color", 4},
    {"UV", 2}, {"UV2", 2}, {"UV3", 2}, {"UV4", 2},
    {"AnimBlend", 1}, {"AnimFrame", 1}, {"Center", 3}, {"VertexID", 1},
    {"SizeX", 1, "Size"}, {"SizeXY", 2, "Size.xy"}, {"SizeXYZ", 3, "Size.xyz"},
    {"Rotation", 1}, {"Rotation3D", 3}, {"RotationSpeed", 1}, {"RotationSpeed3D", 3},
    {"Velocity", 3}, {"Speed", 1}, {"AgePercent", 1}, {"InvStartLifetime", 1, "InverseStartLifetime"},
    {"StableRandomX", 1, "StableRandom.x"}, {"StableRandomXY", 2, "StableRandom.xy"},
    {"StableRandomXYZ", 3, "StableRandom.xyz"}, {"StableRandomXYZW", 4, "StableRandom.xyzw"},
    {"VaryingRandomX", 1, "VariableRandom.x"}, {"VaryingRandomXY", 2, "VariableRandom.xy"},
    {"VaryingRandomXYZ", 3, "VariableRandom.xyz"}, {"VaryingRandomXYZW", 4, "VariableRandom.xyzw"},
    {"Custom1X", 1, "Custom1.x"}, {"Custom1XY", 2, "Custom1.xy"},
    {"Custom1XYZ", 3, "Custom1.xyz"}, {"Custom1XYZW", 4, "Custom1.xyzw"},
    {"Custom2X", 1, "Custom2.x"}, {"Custom2XY", 2, "Custom2.xy"},
    {"Custom2XYZ", 3, "Custom2.xyz"}, {"Custom2XYZW", 4, "Custom2.xyzw"},
    {"NoiseSumX", 1, "NoiseSum.x"}, {"NoiseSumXY", 2, "NoiseSum.xy"}, {"NoiseSumXYZ", 3, "NoiseSum.xyz"},
    {"NoiseImpulseX", 1, "NoiseImpulse.x"}, {"NoiseImpulseXY", 2, "NoiseImpulse.xy"},
    {"NoiseImpulseXYZ", 3, "NoiseImpulse.xyz"},
    {"MeshIndex", 1}, {"ParticleIndex", 1}, {"ColorPackedAsTwoFloats", 2}, {"MeshAxisOfRotation", 3},
    {"NextTrailCenter", 3, "NextCenter"}, {"PreviousTrailCenter", 3, "PreviousCenter"},
    {"PercentageAlongTrail", 1}, {"TrailWidth", 1},
});
// clang-format on

/// What is left of a name when spellings such as `Size.x`, `size_x` and `Size X` count as one.
std::string bare_name(std::string_view name) {
    std::string bare = to_lower(std::string(name));
    std::erase_if(bare, [](char c) { return c == ' ' || c == '.' || c == '_'; });
    return bare;
}

} // namespace

unsigned UnityStream::value() const { return static_cast<unsigned>(this - table.data()); }

std::span<const UnityStream> unity_streams() { return table; }

const UnityStream* find_unity_stream(std::string_view name) {
    const std::string wanted = bare_name(name);
    const auto* found = std::ranges::find_if(table, [&](const UnityStream& stream) {
        return wanted == bare_name(stream.name) || wanted == bare_name(stream.inspector_name);
    });
    return found == table.end() ? nullptr : found;
}

const UnityStream& closest_unity_stream(std::string_view name) {
    const std::string wanted = bare_name(name);
    return *std::ranges::min_element(table, {}, [&](const UnityStream& stream) {
        const auto distance = [&](std::string_view spelling) {
            const std::string bare = bare_name(spelling);
            // `Age` is nearer to AgePercent than to UV.
            return wanted.size() > 2 && bare.starts_with(wanted) ? 1 : edit_distance(wanted, bare);
        };
        return std::min(distance(stream.name), distance(stream.inspector_name));
    });
}

} // namespace vfxgen::streams
