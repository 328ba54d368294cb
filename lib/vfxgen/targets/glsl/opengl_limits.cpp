#include "vfxgen/targets/glsl/opengl_limits.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/pipeline/rows.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

namespace vfxgen::glsl {
namespace {

bool reads_buffer(const pipeline::Pipeline& stages, const pipeline::StageFunction& stage) {
    return std::ranges::any_of(stage.arguments, [&](const pipeline::Argument& argument) {
        return argument.role == pipeline::Role::Resource &&
               stages.resources[argument.slot].kind == ir::ResourceKind::Buffer;
    });
}

} // namespace

std::optional<std::string> find_opengl_obstacle(const targets::Target& target, const pipeline::Pipeline& stages,
                                                const pipeline::Entry& entry) {
    const std::string api(target.platform);
    if (entry.stage() == ir::Stage::Compute) {
        return api + " has no compute shaders";
    }
    if (reads_buffer(stages, entry.source) || (entry.is_pulled && reads_buffer(stages, *stages.vertex))) {
        return api + " has no storage buffers";
    }
    if (entry.is_pulled &&
        (stages.vertex->takes(pipeline::Role::VertexIndex) || stages.vertex->takes(pipeline::Role::InstanceIndex))) {
        return api + " draws each triangle as an instance, so the vertex stage cannot know its vertex or instance";
    }
    if (pipeline::attributes_of(stages, entry, target.capabilities.api).size() > streams::max_attributes) {
        return fmt::format("{} has {} attributes for the three corners of a triangle", api, streams::max_attributes);
    }
    return std::nullopt;
}

std::optional<std::string> find_es_obstacle(const targets::Target& target, const pipeline::Pipeline& stages,
                                            const pipeline::Entry& entry) {
    if (std::optional<std::string> obstacle = find_opengl_obstacle(target, stages, entry)) {
        return obstacle;
    }
    const auto is_linear = [](const pipeline::Varying& varying) { return varying.interpolation() == "no_perspective"; };
    if (std::ranges::any_of(stages.raster.varyings, is_linear)) {
        return std::string(target.platform) + " has no VFX_NO_PERSPECTIVE";
    }
    return std::nullopt;
}

std::vector<ir::Note> find_row_warnings(const targets::Unit& unit) {
    const ir::Conventions conventions = unit.pipeline.conventions;
    const std::optional<ir::Location> at = pipeline::find_use_of_rows(unit.module, unit.pipeline);
    if (conventions.flip_y || conventions.gl_upright || !at) {
        return {};
    }
    return {{*at, "OpenGL counts pixel rows from the bottom, so pixel y, ddy and the scene's textures are upside down "
                  "there; add "
                  "--gl-upright, or --flip-y if the host draws upside down"}};
}

void refuse_nested_arrays(ir::Module& module) {
    const auto check = [&](ir::Type type, ir::Location at) {
        ir::walk_type(module, type, [&](ir::Type part) {
            if (part.is_array() && module.array(part).element.is_array()) {
                const std::string text = ir::render_diagnostic(
                    module, at, "error",
                    "OpenGL 3.3 and ES 3.0 have no arrays of arrays; put the inner array in a struct");
                throw Error(ExitStatus::BadInput, std::string(trim(text)));
            }
        });
    };
    const std::vector<bool> reached =
        ir::reachable_from(module, {static_cast<std::uint32_t>(module.functions.size() - 1)});
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (const ir::Function& function = module.functions[i]; reached[i]) {
            for (const ir::Variable& local : function.locals) {
                check(local.type, local.at.line > 0 ? local.at : function.at);
            }
            ir::walk_exprs(function.body, [&](const ir::Expr& expr) { check(expr.type, function.at); });
        }
    }
}

} // namespace vfxgen::glsl
