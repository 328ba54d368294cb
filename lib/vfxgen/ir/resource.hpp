// The one description of what a stage is given through a slot. The pipeline, the printers and the runners all use it.
#pragma once

#include "vfxgen/ir/type.hpp"

#include <string_view>

namespace vfxgen::ir {

enum class ResourceKind : std::uint8_t { Uniform, Buffer, Texture };

/// Of a stage's parameter or a bound global. A plain struct is a uniform block.
constexpr ResourceKind resource_kind(Type type) {
    switch (type.kind) {
    case TypeKind::Buffer: return ResourceKind::Buffer;
    case TypeKind::Texture: return ResourceKind::Texture;
    default: return ResourceKind::Uniform;
    }
}

/// As the reflection spells it.
constexpr std::string_view name_of(ResourceKind kind) {
    switch (kind) {
    case ResourceKind::Uniform: return "uniform";
    case ResourceKind::Buffer: return "buffer";
    case ResourceKind::Texture: return "texture";
    }
    return {};
}

/// As the language and HLSL spell it.
constexpr std::string_view type_name_of(TextureShape shape) {
    switch (shape) {
    case TextureShape::Flat: return "Texture2D";
    case TextureShape::Volume: return "Texture3D";
    case TextureShape::Array: return "Texture2DArray";
    case TextureShape::Cube: return "TextureCube";
    }
    return {};
}

struct Sampler {
    enum class Address : std::uint8_t { Repeat, Clamp, Mirror };
    enum class Filter : std::uint8_t { Linear, Nearest };

    Address address = Address::Repeat;
    Filter filter = Filter::Linear;

    /// As the reflection and Unity spell it.
    constexpr std::string_view address_name() const {
        return address == Address::Clamp ? "clamp" : address == Address::Mirror ? "mirror" : "repeat";
    }
    constexpr bool is_nearest() const { return filter == Filter::Nearest; }
    bool operator==(const Sampler&) const = default;
};

} // namespace vfxgen::ir
