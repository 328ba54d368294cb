// Textures made of noise. All but the cloud repeat without a seam.
#pragma once

#include "vfxgen/assets/pictures/slices.hpp"

namespace vfxgen::scenes {

/// Four unrelated channels.
pictures::Picture noise_texture();
pictures::Slices noise_volume();
/// Eddies, as a flow map.
pictures::Picture flow_texture();
/// A cumulus. Every channel holds its density, which is 0 at the sides.
pictures::Slices cloud_volume();

} // namespace vfxgen::scenes
