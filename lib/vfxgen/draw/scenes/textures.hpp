// The pictures that VFX_TEXTURE names. They are computed, and the same on every run.
#pragma once

#include "vfxgen/draw/scenes/scenes.hpp"

#include <optional>

namespace vfxgen::scenes {

/// The first is the default.
std::vector<std::string> texture_names();

std::optional<Picture> built_in_texture(const std::string& name);

} // namespace vfxgen::scenes
