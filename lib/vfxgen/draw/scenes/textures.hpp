// The pictures that VFX_TEXTURE names. They are computed, and the same on every run.
#pragma once

#include "vfxgen/assets/pictures/slices.hpp"
#include "vfxgen/draw/scenes/scenes.hpp"
#include "vfxgen/ir/type.hpp"

#include <optional>

namespace vfxgen::scenes {

/// The first is the default.
std::vector<std::string> texture_names(ir::TextureShape shape = ir::TextureShape::Flat);

std::optional<Picture> built_in_texture(const std::string& name);
/// For the shapes that are not flat.
std::optional<pictures::Slices> built_in_slices(const std::string& name, ir::TextureShape shape);

} // namespace vfxgen::scenes
