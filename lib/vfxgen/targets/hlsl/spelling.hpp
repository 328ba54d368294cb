// HLSL that is written as text, here and for Unity.
#pragma once

#include "vfxgen/pipeline/pipeline.hpp"

#include <nlohmann/json_fwd.hpp>

namespace vfxgen::hlsl {

/// HLSL's own `half` has 32 bits. Unity defines it as this where that pays.
inline constexpr std::string_view own_half = "min16float";
inline constexpr std::string_view unity_half = "half";

/// A scalar or vector of halves, where `half` is the word for one.
std::string half_type(ir::Type type, std::string_view half);

/// `float4 name[2][3]`.
std::string declaration(const ir::Module& module, ir::Type type, const std::string& name);

/// Such as `noperspective centroid `, for a variable with the markers of `Varying::interpolation_markers`.
std::string qualifiers_of(const ir::Entity& variable);

std::string varying_semantic(std::uint32_t location);

/// For a template: the `qualifiers`, `type`, `name`, `semantic` and `path` of each varying but the clip position.
/// A half also has a `half_type`, since it reaches a geometry stage as a float.
nlohmann::ordered_json describe_varyings(const ir::Module& module, const pipeline::Interface& interface,
                                         std::string_view half = own_half);

/// The path of the clip position in the struct that is rasterised.
std::string position_path(const pipeline::Interface& raster);

} // namespace vfxgen::hlsl
