// Random arithmetic in half, mixed with floats in every way that the language allows.
#pragma once

#include "body.hpp"

namespace random_test {

/// Every value stays within [0, 1], and no operation magnifies an error, so the code is portable.
class HalfWriter {
public:
    explicit HalfWriter(Dice& dice) : dice_(dice) {}

    /// Defines `halves::mingle`, from a float4 to a half4. A namespace keeps its names from the effect's.
    std::string write() && {
        text_ = "#include <vfx/half.hpp>\nnamespace halves {\n"
                "using vfx::half, vfx::half2, vfx::half3, vfx::half4;\n"
                "struct Swatch { half3 ink; half weight; float2 wide; array<half2, 2> pair; };\n"
                "constexpr array<half, 3> gains{0.3f, 0.7f, 0.9f};\n";
        const std::string dimmed = type_of(3);
        text_ += fmt::format("inline {0} dim({1}& value, {0} by) {{ value *= by; return 1.0f - by; }}\n", type_of(1),
                             dimmed);
        const std::string given = type_of(4);
        text_ += fmt::format("VFX_EXPORT VFX_ACCURACY(0.05f) inline half4 mingle(VFX_RANGE(0, 1) {} given, "
                             "VFX_RANGE(0, 2) uint turn) {{\n",
                             given);
        variables_ = {{"given", 4}};
        text_ += fmt::format("    Swatch swatch{{{}, {}, {}, {{{{given.xy, given.wz}}}}}};\n", "given.zyx", value(1, 1),
                             "given.yw");
        variables_.insert(variables_.end(),
                          {{"swatch.ink", 3}, {"swatch.weight", 1}, {"swatch.wide", 2}, {"swatch.pair[turn % 2u]", 2}});
        for (int i = dice_.roll(2, 5); i > 0; --i) {
            statement(i);
        }
        const std::string last = value(4, 2);
        return text_ + fmt::format("    return 0.5f * {} + 0.5f * half4(swatch.ink, swatch.weight);\n}}\n}}\n", last);
    }

private:
    struct Variable {
        std::string place;
        int width;
    };

    std::string type_of(int width) {
        return dice_.one_of({"half", "half", "float"}) + (width > 1 ? std::to_string(width) : "");
    }

    void statement(int number) {
        const Variable target = dice_.pick(variables_);
        const int width = dice_.roll(1, 4);
        switch (dice_.roll(0, 5)) {
        case 0: text_ += fmt::format("    {} = {};\n", target.place, value(target.width, 2)); break;
        case 1: text_ += fmt::format("    if (turn == 1u) {{ {} *= {}; }}\n", target.place, value(1, 1)); break;
        case 2: text_ += fmt::format("    swatch.weight = dim(swatch.ink, {});\n", value(1, 1)); break;
        case 3:
            text_ += fmt::format("    for (uint i = 0u; i < turn; ++i) {{ given.wy *= {}; }}\n", value(2, 1));
            break;
        default: {
            const std::string type = dice_.chance(0.2) ? "auto" : type_of(width);
            const std::string cast = type_of(width);
            text_ += fmt::format("    {} v{} = {}({});\n", type, number, cast, value(width, 2));
            variables_.push_back({fmt::format("v{}", number), width});
        }
        }
    }

    std::string leaf(int width) {
        if (dice_.chance(0.15)) {
            const std::string type = type_of(width);
            return type + "(" + dice_.one_of({"0.1f", "0.75f", "1", "gains[turn]", "turn == 2u", "turn % 2u"}) + ")";
        }
        const Variable source = dice_.pick(variables_);
        if (source.width == 1) {
            return width == 1 ? source.place : fmt::format("{}({})", type_of(width), source.place);
        }
        std::string letters;
        for (int i = 0; i < width; ++i) {
            letters += "xyzw"[dice_.roll(0, source.width - 1)];
        }
        return source.place + "." + letters;
    }

    std::string value(int width, int depth) {
        if (depth == 0) {
            return leaf(width);
        }
        const std::vector<std::string> parts{value(width, depth - 1), value(width, depth - 1), value(1, depth - 1),
                                             type_of(width)};
        std::vector<std::string> forms{"({0} * {1})",
                                       "({0} * {2})",
                                       "vfx::lerp({0}, {1}, {2})",
                                       "vfx::min({0}, {1})",
                                       "vfx::max({0}, 0.25f)",
                                       "vfx::saturate({0} + {1} - 0.6f)",
                                       "vfx::abs({0} - {1})",
                                       "({0} / (1.0f + {1}))",
                                       "(vfx::sqrt({0} + 1.0f) - 1.0f)",
                                       "vfx::exp(-{0})",
                                       "vfx::sin({0})",
                                       "vfx::atan2({0}, 1.0f + {1})",
                                       "vfx::smoothstep(-1.0f, 1.0f, {0})",
                                       "(turn > 0u ? {3}({0}) : {3}({1}))",
                                       "vfx::select({0} > {1}, {0}, {1})",
                                       "({0} * 1e5f * 1e-5f)",
                                       "{3}({0})",
                                       "vfx::fmod(0.9f * {0}, 2.0f)"};
        if (width > 1) {
            forms.insert(forms.end(), {"vfx::normalize({0} + 1.0f)", "{3}(0.25f * vfx::dot({0}, {1}))",
                                       "{3}(0.4f * vfx::length({0} + 0.1f))"});
        }
        return fmt::format(fmt::runtime(dice_.pick(forms)), parts[0], parts[1], parts[2], parts[3]);
    }

    Dice& dice_;
    std::string text_;
    std::vector<Variable> variables_;
};

} // namespace random_test
