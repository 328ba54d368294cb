#pragma once

#include "vfxgen/emit/unit.hpp"
#include "vfxgen/ir/json.hpp"
#include "vfxgen/render/settings.hpp"

namespace vfxgen::preview {

/// The scene that `render` draws, as templates/preview reads it: the camera, the backdrop's colours, each slot's bytes,
/// and a mesh or the life of each particle.
ir::Json describe_scene(const emit::Unit& unit, const render::Settings& settings);

} // namespace vfxgen::preview
