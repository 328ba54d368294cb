// The pictures that VFX_TEXTURE names. They are computed, and the same on every run.
#pragma once

#include "vfxgen/scene/picture.hpp"

#include <optional>

namespace vfxgen::scene {

/// The first is the default.
std::vector<std::string> texture_names();

std::optional<Picture> built_in_texture(const std::string& name);

} // namespace vfxgen::scene
