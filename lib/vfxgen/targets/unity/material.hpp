// Where Unity gets each value of a uniform block from: the material, the engine or a script.
#pragma once

#include "vfxgen/targets/unit.hpp"

#include <map>

namespace vfxgen::unity {

struct Property {
    std::string name;
    std::string line; ///< In the Properties block.
    std::string tooltip;
    std::string type{}; ///< In the material's constant buffer. A texture is not there.
};

struct TextureNames {
    std::string texture;
    std::string sampler;
    ir::TextureShape shape;
};

/// What makes Unity compile a keyword's variants, and the macro that gives the program its value.
struct KeywordText {
    std::string pragma;
    std::string definition;
};

/// A uniform that no property can hold.
struct ScriptValue {
    std::string name;
    std::string declaration;
    ir::Location at;
    bool is_of_library = false;
};

struct Material {
    std::vector<Property> properties;
    std::vector<ScriptValue> script_values;
    std::map<std::uint32_t, TextureNames> textures; ///< By slot, without those of the scene.
    std::vector<KeywordText> keywords;
    std::vector<std::string> loaders; ///< An HLSL function for each block that is copied.
    std::vector<std::string> readers; ///< One for each member of a block that is read in place.
};

/// For the resources of the stages that draw. The loaders use the names in `unit`; the rest, those of the source.
Material describe_material(const targets::Unit& unit);

/// The function that returns a block's value.
std::string loader_name(const pipeline::Resource& block);

/// The function that returns a member of a block that is read in place. It takes the index, if that is an array.
std::string reader_name(const pipeline::Resource& block, const pipeline::Leaf& member);

/// The vertex, geometry and fragment stages that the effect has.
std::vector<pipeline::StageFunction> drawing_stages(const pipeline::Pipeline& stages);

/// The slots that those stages use, in order.
std::vector<std::uint32_t> drawing_slots(const pipeline::Pipeline& stages);

} // namespace vfxgen::unity
