#include "support/effect.hpp"
#include "support/sandbox.hpp"
#include "vfxgen/support/text.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace language_test {
namespace {

/// Valid C++ names that some target, or the generated code, has a use for.
std::vector<std::string> awkward_names() {
    return vfxgen::split(
        "lerp frac mix fract input output sample half kernel texture main in out inout uniform vertex fragment device "
        "constant thread matrix vector point line triangle linear shared precise buffer filter active common flat "
        "smooth patch discard vec3 mat3 half3 float3 uint sampler saturate mul mod clip step select metal std array "
        "gl_Position _x a__b x_ _1 _m0 self tmp0 param cbuffer M_PI FLT_MAX größe spvUnsafeArray float16_t "
        "texture2d sampler2D imageCube Texture2D pervertexEXT swizzle restrict row_major length lerp_1",
        ' ');
}

/// `pattern` once for each name, with {0} as the name and {1} as its position.
std::string for_each_name(const std::string& pattern) {
    std::string text;
    int position = 0;
    for (const std::string& name : awkward_names()) {
        text += fmt::format(fmt::runtime(pattern), name, position++);
    }
    return text;
}

/// Each name must hold `start` plus its position. The intrinsics after them must still be found.
std::string return_all(const std::string& pattern) {
    return "return {" + for_each_name(pattern + ", ") + "int(vfx::lerp(0.0f, 8.0f, vfx::frac(start + 0.5f)))};";
}

std::string list_type() { return fmt::format("vfx::array<int, {}>", awkward_names().size() + 1); }

std::string counted_from_zero() { return "[" + for_each_name("{1}, ") + "4]"; }

TEST_CASE("reserved names work as locals, parameters, fields, structs and functions", "[language][gpu]") {
    const auto exported = [](const std::string& name, const std::string& body) {
        return fmt::format("VFX_EXPORT {} {}(int start) {{ {} }}\n", list_type(), name, body);
    };
    const testing::Effect effect(
        exported("locals", for_each_name("int {0} = start + {1};\n") + return_all("{0}")) + list_type() + " take(" +
        for_each_name("int {0}, ") + "int start) {" + return_all("{0}") + "}\n" +
        exported("parameters", "return take(" + for_each_name("start + {1}, ") + "start);") + "struct Fields {" +
        for_each_name("int {0};\n") + "};\n" +
        exported("fields", "Fields all{};" + for_each_name("all.{0} = start + {1};\n") + return_all("all.{0}")) +
        "namespace types {" + for_each_name("struct {0} {{ int held; }};\n") + "}\n" +
        exported("structs", for_each_name("types::{0} v{1}{{start + {1}}};\n") + return_all("v{1}.held")) +
        "namespace calls {" + for_each_name("int {0}(int start) {{ return start + {1}; }}\n") + "}\n" +
        exported("functions", return_all("calls::{0}(start)")));
    for (const std::string function : {"locals", "parameters", "fields", "structs", "functions"}) {
        effect.expect(function, "[0]", counted_from_zero());
    }
}

TEST_CASE("reserved names work as exported functions", "[language][gpu]") {
    const testing::Effect effect(
        "namespace calls {" + for_each_name("VFX_EXPORT int {0}(int start) {{ return start + {1}; }}\n") +
        "}\nVFX_EXPORT " + list_type() + " every(int start) {" + return_all("calls::{0}(start)") + "}");
    effect.expect("every", "[0]", counted_from_zero());
    effect.expect("lerp", "[10]", "10");
    effect.expect("main", "[10]", "20");
}

TEST_CASE("reserved names work as the structs and fields of a signature", "[language][gpu]") {
    const testing::Effect effect("namespace types {" + for_each_name("struct {0} {{ int held; }};\n") +
                                 "}\nstruct All {" + for_each_name("types::{0} {0};\n") + "};\n" +
                                 "VFX_EXPORT All raise(All all) {" + for_each_name("all.{0}.held += {1};\n") +
                                 "return all; }");
    const auto object = [](const std::string& pattern) {
        std::string fields = for_each_name(pattern);
        fields.back() = '}';
        return "{" + fields;
    };
    effect.expect("raise", "[" + object(R"("{0}": {{"held": 0}},)") + "]", object(R"("{0}": {{"held": {1}}},)"));
}

TEST_CASE("any file name gives valid identifiers", "[language][gpu]") {
    const std::string stem = GENERATE("main", "texture", "float", "3d my-fx", "gl", "größe", "metal", "vfx", "M");
    const testing::Sandbox box;
    box.write(stem + ".vfx.hpp",
              testing::effect_source("int PI(int x) { return x + 3; }\nVFX_EXPORT int f(int x) { return PI(x); }"));
    testing::Effect::from_file(box.path() / (stem + ".vfx.hpp")).expect("f", "[1]", "4");
}

} // namespace
} // namespace language_test
