// From the stages' signatures to a Pipeline.
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/pipeline/derivatives.hpp"
#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/pipeline/frame.hpp"
#include "vfxgen/pipeline/interfaces.hpp"
#include "vfxgen/pipeline/keywords.hpp"
#include "vfxgen/pipeline/registers.hpp"
#include "vfxgen/pipeline/textures.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vfxgen::pipeline {
namespace {

using ir::Stage;

struct BuiltIn {
    ir::Mark mark;
    Role role;
    Stage stage;
};

constexpr std::array built_ins{BuiltIn{ir::Mark::VertexIndex, Role::VertexIndex, Stage::Vertex},
                               BuiltIn{ir::Mark::InstanceIndex, Role::InstanceIndex, Stage::Vertex},
                               BuiltIn{ir::Mark::TriangleIndex, Role::TriangleIndex, Stage::Geometry},
                               BuiltIn{ir::Mark::ThreadIndex, Role::ThreadIndex, Stage::Compute},
                               BuiltIn{ir::Mark::LocalIndex, Role::LocalIndex, Stage::Compute},
                               BuiltIn{ir::Mark::GroupIndex, Role::GroupIndex, Stage::Compute},
                               BuiltIn{ir::Mark::PassIndex, Role::PassIndex, Stage::Compute},
                               BuiltIn{ir::Mark::FrontFacing, Role::FrontFacing, Stage::Fragment}};

class Describer {
public:
    explicit Describer(const ir::Module& module) : module_(module), diagnostics_(module) {}

    Pipeline run() {
        // Each stage takes what the one before it returns.
        for (const Stage stage : {Stage::Compute, Stage::Vertex, Stage::Geometry, Stage::Fragment}) {
            for (std::uint32_t i = 0; i < module_.functions.size(); ++i) {
                if (module_.functions[i].stage() == stage) {
                    add_stage({stage, i});
                }
            }
        }
        for (std::uint32_t i = 0; i < module_.functions.size(); ++i) {
            check_placement(i);
        }
        diagnostics_.throw_if_errors();
        describe_frame(module_, result_, diagnostics_);
        add_layouts();
        name_resources();
        check_room(module_, result_, diagnostics_);
        describe_textures(module_, result_, diagnostics_);
        add_keywords(module_, result_, diagnostics_);
        if (result_.fragment && result_.fragment->uses_derivatives) {
            check_derivatives(module_, result_, diagnostics_);
        }
        diagnostics_.throw_if_errors();
        return std::move(result_);
    }

private:
    bool has_geometry_stage() const {
        return std::ranges::any_of(module_.functions,
                                   [](const ir::Function& function) { return function.stage() == Stage::Geometry; });
    }

    /// A marker's number, if it is whole and within the limits.
    std::uint32_t checked(double number, std::uint32_t most, std::string_view macro, ir::Location at) {
        if (number < 1 || number > most || number != std::trunc(number)) {
            diagnostics_.error(at, fmt::format("{} takes a whole number from 1 to {}", macro, most));
            return 1;
        }
        return static_cast<std::uint32_t>(number);
    }

    std::uint32_t count_of(const ir::Entity& entity, std::uint32_t fallback) {
        const auto* count = entity.value_of<double>(ir::Mark::Count);
        return count != nullptr ? checked(*count, max_count, "VFX_COUNT", entity.at) : fallback;
    }

    void add_stage(StageFunction stage) {
        const ir::Function& function = module_.functions[stage.function];
        std::optional<StageFunction>& only = stage.stage == Stage::Vertex     ? result_.vertex
                                             : stage.stage == Stage::Geometry ? result_.geometry
                                                                              : result_.fragment;
        if (stage.stage != Stage::Compute && only) {
            return diagnostics_.error(function.at,
                                      fmt::format("a file has one {} stage; move this one to a file of its own, or "
                                                  "choose with -D",
                                                  name_of(stage.stage)),
                                      {{module_.functions[only->function].at, "the other one is here"}});
        }
        if (stage.stage != Stage::Compute && stage.stage != Stage::Vertex && !result_.vertex) {
            return diagnostics_.error(function.at, "this stage has no vertices to work on; add a VFX_VERTEX function");
        }
        for (std::uint32_t i = 0; i < function.parameter_count; ++i) {
            stage.arguments.push_back(argument_of(stage, i));
        }
        stage.uses_derivatives = find_derivative(module_, stage.function).has_value();
        read_result(stage, function);
        if (stage.stage == Stage::Compute) {
            result_.computes.push_back(stage);
        } else {
            only = stage;
        }
        result_.entries.push_back({function.name, stage});
        if (stage.stage == Stage::Geometry) {
            result_.entries.push_back({function.name + "_pull", stage, true});
        }
    }

    void read_result(StageFunction& stage, const ir::Function& function) {
        switch (stage.stage) {
        case Stage::Vertex:
            stage.size = count_of(function, default_vertex_count);
            (has_geometry_stage() ? result_.corners : result_.raster) =
                read_interface(module_, function.result, !has_geometry_stage(), function.at, diagnostics_);
            break;
        case Stage::Geometry: return read_strip(stage, function);
        case Stage::Fragment:
            result_.result = read_fragment_result(module_, function, diagnostics_);
            result_.state = read_state(function);
            break;
        case Stage::Compute:
            stage.size = checked(function.value_of<ir::StageMarker>(ir::Mark::Stage)->group_size.value_or(1),
                                 max_group_threads, "VFX_COMPUTE", function.at);
            if (!function.result.is_void() || written_slots(module_, stage).empty()) {
                diagnostics_.error(function.at, "a compute stage returns void, and writes its results to a RWBuffer");
            }
        }
    }

    void read_strip(StageFunction& stage, const ir::Function& function) {
        if (!function.result.is_struct() || !module_.struct_of(function.result).has(ir::Mark::Strip)) {
            return diagnostics_.error(function.at, "a geometry stage returns a Strip<Vertex, N>");
        }
        const ir::Array& vertices = module_.array(module_.part_type(function.result, 0));
        stage.size = vertices.count;
        result_.raster = read_interface(module_, vertices.element, true, function.at, diagnostics_);
        if (stage.size < 3 || stage.size > max_strip_vertices ||
            stage.size * result_.raster.words > max_strip_scalars) {
            diagnostics_.error(function.at,
                               fmt::format("a strip has room for 3 to {} vertices, and at most {} scalars in all",
                                           max_strip_vertices, max_strip_scalars));
        }
        if (result_.streams && result_.streams->packing.mode == streams::Mode::Instanced) {
            diagnostics_.error(function.at, "a geometry stage cannot follow VFX_INSTANCED streams; remove one of them");
        }
    }

    Argument argument_of(const StageFunction& stage, std::uint32_t position) {
        const ir::Variable& parameter = module_.functions[stage.function].locals[position];
        const ir::Type type = parameter.type;
        if (module_.is_shared(type)) {
            return {Role::Shared};
        }
        if (ir::is_output(parameter)) {
            diagnostics_.error(parameter.at, "a stage returns its results; take this by value or by const reference");
        }
        for (const BuiltIn& built_in : built_ins) {
            if (!parameter.has(built_in.mark)) {
                continue;
            }
            const bool is_bool = built_in.role == Role::FrontFacing;
            const bool fits = is_bool ? type == ir::bool_type : type == ir::uint_type || type == ir::int_type;
            if (!fits || stage.stage != built_in.stage || stage.takes(built_in.role)) {
                diagnostics_.error(parameter.at,
                                   fmt::format("{} marks one {} parameter of a {} stage", ir::macro_name(built_in.mark),
                                               is_bool ? "bool" : "uint or int", name_of(built_in.stage)));
            }
            return {built_in.role};
        }
        if (stage.stage == Stage::Fragment && type == result_.raster.type) {
            return {Role::Varyings};
        }
        if (stage.stage == Stage::Vertex && is_streams(module_, type) && !result_.streams) {
            result_.streams = read_streams(module_, type, diagnostics_);
            return {Role::Streams};
        }
        if (stage.stage == Stage::Geometry && type.is_array()) {
            if (module_.array(type).count != 3 || module_.array(type).element != result_.corners.type) {
                diagnostics_.error(parameter.at, fmt::format("a geometry stage takes its triangle as an array<{}, 3>",
                                                             module_.type_name(result_.corners.type)));
            }
            return {Role::Corners};
        }
        check_resource(stage, parameter);
        return {Role::Resource, slot_of(stage.function, position)};
    }

    void check_resource(const StageFunction& stage, const ir::Variable& parameter) {
        const ir::Type type = parameter.type;
        const auto has_position = [](const ir::Field& field) { return field.has(ir::Mark::Position); };
        if (!type.is_resource() && !type.is_struct()) {
            diagnostics_.error(parameter.at, "nothing would fill this parameter; put it in a struct, which becomes a "
                                             "uniform block, or mark it as a built-in such as VFX_VERTEX_INDEX");
        } else if (is_streams(module_, type)) {
            diagnostics_.error(parameter.at, "only the vertex stage takes streams, and only once; pass the values on");
        } else if (type.is_struct() && std::ranges::any_of(module_.struct_of(type).fields, has_position)) {
            diagnostics_.error(parameter.at, "this is not what the stage before returns; give both the same struct");
        } else if (type.kind == ir::TypeKind::Buffer && module_.array(type).writable && stage.stage != Stage::Compute) {
            diagnostics_.error(parameter.at, "only a compute stage can write to a buffer; take a Buffer here");
        } else if (parameter.source_name.empty()) {
            diagnostics_.error(parameter.at,
                               "stages share a block, texture or buffer by its name; give this one a name");
        }
    }

    std::uint32_t slot_of(std::uint32_t function, std::uint32_t position) {
        const ir::Variable& parameter = module_.functions[function].locals[position];
        const bool is_buffer = parameter.type.kind == ir::TypeKind::Buffer;
        const ir::Type type = is_buffer ? module_.array(parameter.type).element : parameter.type;
        const ir::ResourceKind kind = ir::resource_kind(parameter.type);
        std::vector<Resource>& all = result_.resources;
        auto found =
            std::ranges::find(all, parameter.source_name, [](const Resource& each) { return each.entity.source_name; });
        if (found == all.end()) {
            if (all.size() == max_resources) {
                diagnostics_.error(parameter.at,
                                   fmt::format("a file has at most {} uniform blocks, textures and buffers; "
                                               "join some",
                                               max_resources));
            }
            found = all.insert(found, {.kind = kind,
                                       .entity = static_cast<const ir::Entity&>(parameter),
                                       .type = type,
                                       .function = function,
                                       .parameter = position});
        } else if (found->kind != kind || found->type != type) {
            diagnostics_.error(parameter.at,
                               fmt::format("'{}' has another type in another stage; rename one", parameter.source_name),
                               {{found->entity.at, "the other one is here"}});
        } else {
            std::ranges::copy(parameter.markers, std::back_inserter(found->entity.markers));
        }
        const auto slot = static_cast<std::uint32_t>(found - all.begin());
        if (is_buffer) {
            found->count = count_of(found->entity, default_buffer_count);
            found->is_written = found->is_written || module_.array(parameter.type).writable;
        }

        if (const std::string* provided = kind == ir::ResourceKind::Uniform && type.is_struct()
                                              ? module_.struct_of(type).name_in(ir::Mark::Provided)
                                              : nullptr) {
            found->provided = *provided;
        }

        return slot;
    }

    void check_placement(std::uint32_t index) {
        const ir::Function& function = module_.functions[index];
        const std::optional<Stage> stage = function.stage();
        for (const ir::Mark mark :
             {ir::Mark::Blend, ir::Mark::Cull, ir::Mark::DepthTest, ir::Mark::DepthWrite, ir::Mark::Scene}) {
            const Stage owner = mark == ir::Mark::Scene ? Stage::Vertex : Stage::Fragment;
            if (function.has(mark) && stage != owner) {
                diagnostics_.error(function.at, fmt::format("{} belongs on the {} stage; move it", ir::macro_name(mark),
                                                            name_of(owner)));
            }
        }
        if (stage && (function.has(ir::Mark::Export) ||
                      std::ranges::count(function.markers, ir::Mark::Stage, &ir::Marker::mark) > 1)) {
            diagnostics_.error(function.at,
                               "a function is one stage or an export; move the shared code to another function");
        }
        if (const std::optional<ir::Location> at = function.has(ir::Mark::Export) || (stage && stage != Stage::Fragment)
                                                       ? find_derivative(module_, index)
                                                       : std::nullopt) {
            diagnostics_.error(*at,
                               "only a fragment stage has neighbours to take a derivative or mip level from; use "
                               "sample_level, or pass the value in",
                               {{function.at, fmt::format("'{}' leads here", ir::written_name(function))}});
        }
    }

    /// OpenGL links and binds by name, so each stage must find the same ones free.
    void name_resources() {
        std::set<std::string> taken{std::string(color_output_name)};
        for (const Interface* interface : {&result_.corners, &result_.raster}) {
            for (const Varying& varying : interface->varyings) {
                taken.insert(interface->prefix + varying.leaf.name);
            }
        }
        for (const Entry& entry : result_.entries) {
            for (const streams::Attribute& attribute : attributes_of(result_, entry, {.lacks_buffers = true})) {
                taken.insert(attribute_name(attribute));
            }
        }
        for (Resource& resource : result_.resources) {
            const std::string& name = resource.entity.name;
            const bool is_uniform = resource.kind == ir::ResourceKind::Uniform;
            resource.variable_name = passes::claim_among(taken, is_uniform ? "u_" + name : name);
            if (resource.kind != ir::ResourceKind::Texture) {
                resource.block_name = passes::claim_among(taken, name + (is_uniform ? "_block" : "_item"));
            }
        }
    }

    void add_layouts() {
        for (const Resource& resource : result_.resources) {
            if (resource.kind == ir::ResourceKind::Texture ||
                std::ranges::count(result_.layouts, resource.type, &Layout::type) > 0) {
                continue;
            }
            const bool is_uniform = std::ranges::any_of(result_.resources, [&](const Resource& other) {
                return other.type == resource.type && other.kind == ir::ResourceKind::Uniform;
            });
            const Layout& layout = result_.layouts.emplace_back(lay_out(module_, resource.type, is_uniform));
            if (is_uniform && layout.size > max_uniform_bytes) {
                diagnostics_.error(resource.entity.at,
                                   fmt::format("this block takes {} bytes, and GPUs promise only {}; use a Buffer",
                                               layout.size, max_uniform_bytes));
            }
        }
    }

    const ir::Module& module_;
    ir::Diagnostics diagnostics_;
    Pipeline result_;
};

} // namespace

Pipeline describe(const ir::Module& module, ir::Conventions conventions) {
    Pipeline pipeline = Describer(module).run();
    pipeline.conventions = conventions;
    return pipeline;
}

} // namespace vfxgen::pipeline
