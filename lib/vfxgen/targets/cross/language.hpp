#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace vfxgen::targets {

/// The shader languages that SPIRV-Cross prints.
enum class Language : std::uint8_t { Hlsl, Glsl, Msl, Gl330, Es300 };

constexpr std::string_view extension_of(Language language) {
    constexpr std::array extensions{".hlsl", ".glsl", ".metal", ".gl330.glsl", ".es300.glsl"};
    return extensions[static_cast<std::size_t>(language)];
}

constexpr bool is_opengl(Language language) { return language == Language::Gl330 || language == Language::Es300; }

} // namespace vfxgen::targets
