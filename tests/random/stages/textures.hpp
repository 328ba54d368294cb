// A texture of a random effect, and the ways to read it.
#pragma once

#include "random/stages/body.hpp"

#include <string>

namespace random_test {

class RandomTexture {
public:
    RandomTexture(Dice& dice, std::string name, bool may_have_shape) : name_(std::move(name)) {
        if (may_have_shape) {
            type_ = dice.one_of({"Texture2D", "Texture3D", "Texture2DArray", "TextureCube"});
        }
        const std::string picture = type_ == "Texture2D"   ? dice.one_of({"smoke", "checker", "smoke_normals", "noise"})
                                    : type_ == "Texture3D" ? "noise"
                                    : is_cube()            ? "sky"
                                                           : "smoke_flipbook";
        markers_ = "VFX_TEXTURE(" + picture + ") " + (is_cube() ? "" : dice.one_of({"", "VFX_CLAMP ", "VFX_MIRROR "}));
        markers_ += dice.one_of({"", "", "VFX_NEAREST ", "VFX_SRGB "});
    }

    std::string parameter() const { return markers_ + type_ + " " + name_; }

    /// Only a fragment stage has `smooth`, a float4 from which a GPU can choose the level.
    std::string read(Dice& dice, const std::string& smooth) const {
        const int width = type_ == "Texture2D" ? 2 : 3;
        if (!smooth.empty() && dice.chance(0.6)) {
            const std::string at =
                smooth + (width == 2 ? ".xy" : ".xyz") + (is_cube() ? " + float3(0.1f, -0.2f, 0.0f)" : "");
            return dice.chance(0.6) ? fmt::format("{}.sample({})", name_, at)
                                    : fmt::format("{}.sample_bias({}, {}.5f)", name_, at, dice.roll(-1, 1));
        }
        const int level = dice.roll(0, 2);
        if (!is_cube() && dice.chance(0.25)) {
            const std::string texel = traced_value(dice, numeric(Scalar::Uint, width));
            return fmt::format("{0}.load({1} % {0}.size({2}), {2})", name_, texel, level);
        }
        // The offset keeps away from the edges of texels, layers and faces, where the nearest is not certain.
        const std::string at = traced_value(dice, numeric(Scalar::Float, width)) +
                               (width == 2 ? " + 0.0213f" : " + float3(0.0213f, 0.0071f, 0.0137f)");
        // vkd3d crashes on a cube's.
        if (!is_cube() && dice.chance(0.3)) {
            return fmt::format("{0}.sample_grad({1}, {2}(0.02f), {2}(-0.01f))", name_, at,
                               type_ == "Texture3D" ? "float3" : "float2");
        }
        return fmt::format("{}.sample_level({}, {}.0f)", name_, at, level);
    }

private:
    bool is_cube() const { return type_ == "TextureCube"; }

    std::string name_;
    std::string type_ = "Texture2D";
    std::string markers_;
};

} // namespace random_test
