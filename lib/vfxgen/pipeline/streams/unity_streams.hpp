// Unity's ParticleSystemVertexStream.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace vfxgen::streams {

struct UnityStream {
    std::string_view name;
    unsigned components;
    std::string_view inspector_name = name;

    /// As a prefab stores it.
    unsigned value() const;
};

/// In the order of their values.
std::span<const UnityStream> unity_streams();

/// By its enum or inspector name in any letter case, or null. Spaces, dots and underscores do not count.
const UnityStream* find_unity_stream(std::string_view name);

/// The stream whose name is nearest to a misspelt one.
const UnityStream& closest_unity_stream(std::string_view name);

} // namespace vfxgen::streams
