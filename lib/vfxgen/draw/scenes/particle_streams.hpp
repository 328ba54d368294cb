// The value of each of Unity's streams.
#pragma once

#include "vfxgen/draw/scenes/clouds.hpp"

#include <optional>

namespace vfxgen::scenes {

/// A corner of a quad or of a mesh.
struct ParticleVertex {
    std::uint32_t id = 0;
    float3 position;
    float3 normal;
    float4 tangent;
    float2 uv;
    float2 next_uv;
};

struct StreamSource {
    unsigned components;
    bool per_vertex; ///< Under instancing it stays with the mesh.
    float4 (*read)(const Particle&, const ParticleVertex&);

    /// With 0 in the components that the stream lacks.
    Float4 value(const Particle& particle, const ParticleVertex& vertex) const;
};

/// By Unity's enum name.
std::optional<StreamSource> find_stream_source(std::string_view name);

/// The flipbook frame at an age. Its fraction is the blend toward the next.
float flipbook_frame(float age);

} // namespace vfxgen::scenes
