// Triangles, with their vertex data under the names of Unity's streams.
#pragma once

#include "vfxgen/draw/scenes/viewpoint.hpp"

#include <map>

namespace vfxgen::scenes {

/// A stream's value for each vertex or instance. Components that the stream lacks are 0.
using Columns = std::map<std::string, std::vector<Float4>>;

struct Geometry {
    std::uint32_t vertex_count = 0;
    std::vector<std::uint32_t> indices{}; ///< A front face is clockwise on the screen.
    Columns streams{};
    /// Under instancing each instance has a transform and its own streams. Otherwise both are empty.
    std::vector<Matrix> transforms{};
    Columns instance_streams{};
};

/// Something to draw, and how to look at it.
struct Scene {
    Geometry geometry{};
    Viewpoint viewpoint{};
    Mood mood = Mood::Dusk;
    Matrix to_world = identity;
    Matrix to_object = identity;
};

} // namespace vfxgen::scenes
