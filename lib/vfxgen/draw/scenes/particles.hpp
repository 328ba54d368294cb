// Seeded particle clouds, with the streams that Unity's renderer would supply.
#pragma once

#include "vfxgen/draw/scenes/geometry.hpp"

#include <functional>
#include <optional>

namespace vfxgen::scenes {

/// The first is the default.
std::vector<std::string> cloud_names();

struct CloudRequest {
    std::string name{};                 ///< One of `cloud_names`.
    std::vector<std::string> streams{}; ///< By Unity's enum names. Any other name gets no column.
    /// Each particle is an instance of one small mesh. Its colour is then a multiple of float(1.0 / 255).
    bool instanced = false;
    std::uint64_t seed = 1;
    float time = 0;                       ///< Seconds. The cloud is in full flow at 0.
    std::optional<std::uint32_t> count{}; ///< Particles, in place of as many as look best. At most 200,000.
    /// Changes the cloud's own viewpoint before the quads are turned toward it and sorted from far to near.
    std::function<void(Viewpoint&)> adjust{};
    /// Moves each particle on by this share of its own lifetime, and leaves them unsorted.
    std::optional<float> life_share{};
};

/// Without instancing, particle i is the quad of vertices 4i to 4i + 3, with Position in the world.
Scene make_cloud(const CloudRequest& request);

} // namespace vfxgen::scenes
