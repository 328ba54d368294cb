// The built-in particles, textures, cameras and backdrops, which let any effect be drawn with no asset of the user's.
//
// Each is a pure function of its seed and time, so that a picture or a failure can be made again anywhere. Nothing here
// knows about effects: streams are columns of numbers under Unity's names.
#pragma once

#include "vfxgen/assets/pictures/picture.hpp"

namespace vfxgen::scenes {

using pictures::Float3;
using pictures::Float4;
using pictures::paint;
using pictures::Picture;

} // namespace vfxgen::scenes
