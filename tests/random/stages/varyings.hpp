// Random structs that pass between stages.
#pragma once

#include "body.hpp"

namespace random_test {

struct Varying {
    std::string path; ///< Starts with a dot.
    Type type;
    bool is_flat;
};

class Varyings {
public:
    /// Declares the struct.
    Varyings(EffectFile& file, bool may_lack_perspective) : may_lack_perspective_(may_lack_perspective) {
        type_name = declare(file, "", 0);
    }

    std::string type_name;
    std::string position;
    std::vector<Varying> leaves;

    /// Sets all but the position. Only what is interpolated may be inexact, since the rest is hashed.
    void write(Dice& dice, Body& body, const std::string& variable) const {
        constexpr std::array swizzles{"x", "yz", "wxy", "zwxy"};
        for (const Varying& each : leaves) {
            const std::string inexact = swizzles[static_cast<std::size_t>(each.type.size - 1)];
            body.line("trace = stir(trace, 1u);");
            body.line(fmt::format("{}{} = {}{};", variable, each.path, traced_value(dice, each.type),
                                  each.is_flat ? "" : " + inexact." + inexact));
        }
    }

    void read(Dice& dice, Body& body, const std::string& variable) const {
        for (const Varying& each : leaves) {
            if (each.is_flat) {
                body.trace(variable + each.path);
            } else {
                body.add_inexact(dice, variable + each.path);
            }
        }
    }

private:
    std::string declare(EffectFile& file, const std::string& path, int depth) {
        Taken taken;
        std::vector<std::string> fields;
        for (int i = file.dice.roll(1, depth == 0 ? 4 : 2); i > 0 && (fields.empty() || leaves.size() < enough); --i) {
            const std::string name = file.names.fresh(taken);
            const std::string inner = path + "." + name;
            const bool is_struct = depth < 2 && file.dice.chance(0.25);
            fields.push_back((is_struct ? declare(file, inner, depth + 1) : leaf(file, inner)) + " " + name);
        }
        if (depth == 0) {
            position = file.names.fresh(taken);
            fields.insert(fields.begin() + file.dice.roll(0, static_cast<int>(fields.size())),
                          "VFX_POSITION float4 " + position);
        }
        const std::string name = file.names.type();
        file.text += "struct " + name + " {\n";
        for (const std::string& field : fields) {
            file.text += "    " + field + ";\n";
        }
        file.text += "};\n";
        return name;
    }

    /// Returns the markers and the type. The first leaf is interpolated, to carry a stage's inexact inputs.
    std::string leaf(EffectFile& file, const std::string& path) {
        Dice& dice = file.dice;
        const bool is_flat = !leaves.empty() && dice.chance(0.6);
        const Scalar scalar = is_flat ? static_cast<Scalar>(dice.roll(1, 3)) : Scalar::Float;
        const Type type = numeric(scalar, dice.roll(1, 4));
        // A half holds the exact values too. The first leaf also gives texture coordinates, which need a float.
        const bool is_half =
            file.has_halves && !leaves.empty() && scalar == Scalar::Float && file.half_dice.chance(0.7);
        const std::string name = is_half ? "vfx::half" + type.name.substr(std::string("float").size()) : type.name;
        leaves.push_back({path, type, is_flat});
        if (is_flat) {
            return (scalar == Scalar::Float || dice.chance(0.3) ? "VFX_FLAT " : "") + name;
        }
        const std::string perspective = may_lack_perspective_ && dice.chance(0.5) ? "VFX_NO_PERSPECTIVE " : "";
        return perspective + (dice.chance(0.25) ? "VFX_CENTROID " : "") + name;
    }

    /// The limit is 15.
    static constexpr std::size_t enough = 12;

    bool may_lack_perspective_;
};

} // namespace random_test
