#include "vfxgen/targets/glsl/glsl.hpp"

#include "vfxgen/passes/column_major.hpp"
#include "vfxgen/passes/final_returns.hpp"
#include "vfxgen/passes/half_types.hpp"
#include "vfxgen/targets/cross/hooks.hpp"
#include "vfxgen/targets/cross/include_file.hpp"
#include "vfxgen/targets/glsl/bit_functions.hpp"
#include "vfxgen/targets/glsl/opengl_limits.hpp"
#include "vfxgen/targets/glsl/precision_casts.hpp"
#include "vfxgen/targets/glsl/struct_depth.hpp"

namespace vfxgen::glsl {
namespace {

using Options = spirv_cross::CompilerGLSL::Options;

constexpr unsigned vulkan_version = 450;
constexpr unsigned gl_version = 330;
constexpr unsigned es_version = 300;

class GlslCompiler : public cross::Hooked<spirv_cross::CompilerGLSL> {
public:
    using Hooked::Hooked;

protected:
    /// SPIRV-Cross would copy operands to change their precision, and forgets to declare the copy of a parameter.
    void replace_illegal_names() override {
        backend.requires_relaxed_precision_analysis = false;
        // Desktop OpenGL ignores `mediump`, but a reader should not.
        backend.allow_precision_qualifiers = true;
        Hooked::replace_illegal_names();
    }

    /// SPIRV-Cross gives every declaration its precision but that of a table, which alone comes here without an id.
    std::string variable_decl(const spirv_cross::SPIRType& type, const std::string& name, std::uint32_t id) override {
        const bool is_table = id == 0 && current_function == nullptr && table_names().contains(name);
        const bool has_precision =
            type.basetype != spirv_cross::SPIRType::Struct && type.basetype != spirv_cross::SPIRType::Boolean;
        const bool states_precisions = options.es && options.fragment.default_float_precision != Options::Highp;
        return (states_precisions && is_table && has_precision ? "highp " : "") +
               CompilerGLSL::variable_decl(type, name, id);
    }

private:
    std::set<std::string> table_names() const {
        std::set<std::string> names;
        ir.for_each_typed_id<spirv_cross::SPIRConstant>(
            [&](std::uint32_t id, const spirv_cross::SPIRConstant&) { names.insert(get_name(id)); });
        return names;
    }
};

/// What is `highp` goes without saying only where that is the default.
cross::Language language(unsigned version, Options::Precision default_precision) {
    const auto compile = [=](const cross::Printable& shader) {
        GlslCompiler compiler(shader);
        Options options;
        options.version = version;
        options.es = version == es_version;
        options.vulkan_semantics = version == vulkan_version;
        options.enable_420pack_extension = false;
        options.vertex.support_nonzero_base_instance = false;
        options.fragment.default_float_precision = default_precision;
        options.fragment.default_int_precision = default_precision;
        compiler.set_common_options(options);
        return compiler.compile();
    };
    const bool states_precisions = version == es_version && default_precision != Options::Highp;
    return {.compile = compile,
            .constant_qualifier = states_precisions ? "const highp" : "const",
            .has_half_type = false,
            .library_stage = ir::Stage::Fragment};
}

/// The shader that includes the file has defaults of its own, which the file must neither rely on nor change.
template <unsigned version> std::string print_library(const targets::Target& target, const targets::Unit& unit) {
    return cross::include_file(target, language(version, Options::DontCare), unit);
}

template <unsigned version>
std::string print_entry(const targets::Target& target, const targets::Unit& unit, const pipeline::Entry& entry) {
    ir::Shader shader = pipeline::build_entry(unit.module, unit.pipeline, entry, target.capabilities.api);
    // Nothing outside a whole shader sees its structs.
    for (ir::Struct& record : shader.module.structs) {
        std::erase_if(record.markers, [](const ir::Marker& marker) { return marker.mark == ir::Mark::Shared; });
    }
    return cross::entry_file(cross::print_shader(std::move(shader), target, language(version, Options::Highp), unit),
                             unit);
}

std::vector<ir::Note> find_es_warnings(const targets::Unit& unit) {
    std::vector<ir::Note> warnings = find_row_warnings(unit);
    std::ranges::move(find_deep_structs(unit.module), std::back_inserter(warnings));
    return warnings;
}

constexpr pipeline::Api opengl{.lacks_buffers = true, .counts_rows_up = true, .last_provokes = true};
constexpr targets::ReflectionKeys opengl_keys{.target_block = "opengl_target_block",
                                              .pulled_attributes = "opengl_attributes"};

} // namespace

const targets::Target& vulkan_target() {
    static const targets::Target descriptor{
        .name = "glsl",
        .title = "GLSL",
        .platform = "Vulkan",
        .is_default = true,
        .files = {.extension = ".glsl", .port_extensions = {".glsl", ".vert", ".frag", ".comp"}},
        .passes = {passes::to_column_major, passes::end_with_returns, passes::give_half_types, spell_precision_casts},
        .printer = {.library = print_library<vulkan_version>, .entry = print_entry<vulkan_version>},
    };
    return descriptor;
}

const targets::Target& gl330_target() {
    static const targets::Target descriptor{
        .name = "gl330",
        .title = "GL 3.3",
        .platform = "OpenGL 3.3",
        .files = {.extension = ".gl330.glsl"},
        .capabilities = {.api = opengl, .find_obstacle = find_opengl_obstacle, .find_warnings = find_row_warnings},
        .passes = {refuse_nested_arrays, supply_bit_functions, passes::to_column_major, passes::end_with_returns,
                   passes::give_half_types, spell_precision_casts},
        .printer = {.library = print_library<gl_version>, .entry = print_entry<gl_version>},
        .reflection = opengl_keys,
    };
    return descriptor;
}

const targets::Target& es300_target() {
    static const targets::Target descriptor{
        .name = "es300",
        .title = "ES 3.00",
        .platform = "OpenGL ES 3.0",
        .files = {.extension = ".es300.glsl"},
        .capabilities = {.api = opengl,
                         .has_geometry_shaders = false,
                         .find_obstacle = find_es_obstacle,
                         .find_warnings = find_es_warnings},
        .passes = {refuse_nested_arrays, flatten_deep_structs, supply_bit_functions, passes::to_column_major,
                   passes::end_with_returns, passes::give_half_types, spell_precision_casts},
        .printer = {.library = print_library<es_version>, .entry = print_entry<es_version>},
        .reflection = opengl_keys,
    };
    return descriptor;
}

} // namespace vfxgen::glsl
