// One billowing puff, as a still, as a flipbook, and as the maps that go with the flipbook.
#pragma once

#include "vfxgen/draw/scenes/scenes.hpp"

namespace vfxgen::scenes {

/// A flipbook has this many columns and rows. Frame 0 is the top left; frames run right, then down.
inline constexpr std::uint32_t flipbook_side = 4;

Picture smoke_texture();
Picture smoke_flipbook_texture();
Picture smoke_normals_texture();
Picture smoke_motion_texture();
/// The six-way map for the sides with that sign.
Picture smoke_light_texture(float sign);

} // namespace vfxgen::scenes
