// What `vfxgen streams` prints.
#pragma once

#include "vfxgen/assets/prefabs/compare.hpp"

namespace vfxgen::prefabs {

/// The streams of a list, an effect, or a renderer's particles or trails.
struct Layout {
    enum class Kind : std::uint8_t { List, Effect, Renderer, Trails };

    Kind kind;
    streams::Packing packing;
    std::string file{};
    const Renderer* renderer = nullptr;
    /// What an instancing renderer sends to a shader that does not instance.
    std::optional<streams::Packing> without_instancing{};
    std::optional<Verdict> verdict{};
    std::vector<std::string> notes{};
};

std::string layouts_text(const std::vector<Layout>& layouts);
std::string layouts_json(const std::vector<Layout>& layouts);

/// A name from a file, safe to print on one line of a terminal.
std::string printable(std::string name);

} // namespace vfxgen::prefabs
