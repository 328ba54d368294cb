// The functions of a random effect as text, and the values that they make from their trace.
#pragma once

#include "../syntax.hpp"
#include "names.hpp"

namespace random_test {

/// A function being written. It stirs every exact input into the uint `trace`, from which it makes its outputs.
/// A stage adds inexact inputs, which no hash would survive, to the float4 `inexact`.
struct Body {
    Taken names{};
    std::vector<std::string> parameters{};
    std::string text{};

    void line(const std::string& code) { text += "    " + code + "\n"; }
    void trace(const std::string& value) { line("trace = stir(trace, digest(" + value + "));"); }
    /// The weights tell the inputs and their components apart.
    void add_inexact(Dice& dice, const std::string& value) {
        line(fmt::format("inexact += weigh({}) * ({}.0f / 64.0f);", value, dice.roll(4, 16)));
    }

    std::string definition(const std::string& head) const {
        return fmt::format("{}({}) {{\n{}}}\n", head, comma_separated(parameters), text);
    }
};

/// What effects need beside `prelude`.
inline constexpr const char* stage_prelude =
    R"(inline float4 weigh(float x) { return x * float4(1.0f, 0.5f, 0.25f, 0.75f); }
inline float4 weigh(float2 v) { return float4(v, 0.5f * v.yx); }
inline float4 weigh(float3 v) { return float4(v, 0.5f * v.x); }
inline float4 weigh(float4 v) { return v; }
)";

/// The file being written. Whatever a function needs is added before the function itself.
struct EffectFile {
    explicit EffectFile(std::uint64_t seed) : dice(seed), half_dice(~seed) {
        if (has_halves) {
            names.reserve_type("half3");
        }
    }

    /// Returns the name to call. The namespace keeps it from meeting the library's names, or being hidden.
    std::string add_helper(const std::string& result, const Body& body) {
        const std::string name = names.fresh(helper_names);
        text += "namespace fx {\n" + body.definition(result + " " + name) + "}\n";
        return "fx::" + name;
    }

    Dice dice;
    /// Its own, so that a seed gives the same effect with and without halves.
    Dice half_dice;
    bool has_halves = half_dice.chance(0.4);
    Names names{dice};
    Taken helper_names;
    std::string text;
};

/// From 0 to count - 1, and known only at run time.
inline std::string traced_index(Dice& dice, int count) {
    const std::string index = fmt::format("(trace >> {}u) % {}u", dice.roll(0, 16), count);
    return dice.chance(0.3) ? "int(" + index + ")" : index;
}

inline std::string traced_number(Dice& dice, const Type& type) {
    std::vector<std::string> shifts;
    for (int i = 0; i < type.size; ++i) {
        shifts.push_back(fmt::format("{}u", dice.roll(0, 24)));
    }
    std::string bits = fmt::format("(trace >> {}({}))", numeric(Scalar::Uint, type.size).name, comma_separated(shifts));
    switch (type.scalar) {
    case Scalar::Bool: return fmt::format("(({} & 1u) == 0u)", bits);
    case Scalar::Int: return fmt::format("({}({} & 255u) - 128)", type.name, bits);
    case Scalar::Uint: return bits;
    default: return fmt::format("({}({} & 63u) * 0.0625f - 2.0f)", type.name, bits);
    }
}

/// An exact value made from bits of the trace.
inline std::string traced_value(Dice& dice, const Type& type) {
    if (type.is_numeric()) {
        return traced_number(dice, type);
    }
    if (type.kind == Kind::Enum) {
        return fmt::format("((trace & {0}u) == 0u ? {1}::{2} : {1}::{3})", 1 << dice.roll(0, 16), type.name,
                           type.fields.front(), type.fields.back());
    }
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < static_cast<std::size_t>(type.size); ++i) {
        parts.push_back(traced_value(dice, type.parts[i % type.parts.size()]));
    }
    const std::string list = comma_separated(parts);
    return type.kind == Kind::Matrix   ? type.name + "(" + list + ")"
           : type.kind == Kind::CArray ? "{" + list + "}"
           : type.kind == Kind::Struct ? type.name + "{" + list + "}"
                                       : type.name + "{{" + list + "}}";
}

} // namespace random_test
