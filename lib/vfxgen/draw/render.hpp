// The folder gives an effect something to draw, and draws it with a target's shaders or with the C++ stages. `verify`
// and the preview use its parts; this is the `render` command.
//
// GPU memory is always filled by the generated host code, and shaders are bound as their own API's host would bind
// them, so a picture tests both. A scene depends only on the settings and the seed.
#pragma once

#include "vfxgen/assets/pictures/animation.hpp"
#include "vfxgen/compiler/generate.hpp"
#include "vfxgen/draw/settings.hpp"

namespace vfxgen::draw {

inline constexpr std::array<std::uint32_t, 2> default_picture_size{640, 400};

inline constexpr std::uint32_t max_steps = 36'000;

struct Request {
    std::string path{};
    compiler::Configuration configuration{};
    Settings settings{};
    std::string target = "glsl"; ///< Or `source`.
    compiler::GeometryForm geometry = compiler::GeometryForm::Any;
    std::string generated{};
    std::string device{};
    std::string sweep{};           ///< NAME=FROM:TO:COUNT, or NAME=A;B;C. The name may be `time`.
    std::uint32_t supersample = 1; ///< Samples along each side of a pixel.
    std::optional<std::uint32_t> steps{};
    bool is_animation = false;
};

/// The frame, or for a sweep a sheet of them.
pictures::Picture render(const Request& request);
pictures::Animation animate(Request request);

} // namespace vfxgen::draw
