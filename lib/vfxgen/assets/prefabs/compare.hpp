// Whether a renderer feeds a shader what it expects.
#pragma once

#include "vfxgen/assets/prefabs/prefab.hpp"

namespace vfxgen::prefabs {

struct Verdict {
    std::vector<std::string> problems{}; ///< Empty if the renderer feeds the shader.
    std::vector<std::string> changes{};  ///< What to do, in the inspector's words.
};

/// What the renderer sends to a shader of this mode. Unity instances only if the renderer and the shader both ask.
streams::Packing packing_sent(const Renderer& renderer, bool to_trails, streams::Mode shader_mode);

Verdict compare(const streams::Packing& expected, const Renderer& renderer, bool to_trails);

} // namespace vfxgen::prefabs
