// From the stages' signatures to a Pipeline.
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/pipeline/derivatives.hpp"
#include "vfxgen/pipeline/interfaces.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vfxgen::pipeline {
namespace {

using ir::Stage;

struct BuiltIn {
    std::string_view marker;
    Role role;
    Stage stage;
};

constexpr std::array built_ins{BuiltIn{"vertex_index", Role::VertexIndex, Stage::Vertex},
                               BuiltIn{"instance_index", Role::InstanceIndex, Stage::Vertex},
                               BuiltIn{"triangle_index", Role::TriangleIndex, Stage::Geometry},
                               BuiltIn{"thread_index", Role::ThreadIndex, Stage::Compute},
                               BuiltIn{"front_facing", Role::FrontFacing, Stage::Fragment}};

class Describer {
public:
    explicit Describer(const ir::Module& module) : module_(module), diagnostics_(module) {}

    Pipeline run() {
        // Each stage takes what the one before it returns.
        for (const Stage stage : {Stage::Compute, Stage::Vertex, Stage::Geometry, Stage::Fragment}) {
            for (std::uint32_t i = 0; i < module_.functions.size(); ++i) {
                const ir::Marker* marker = module_.functions[i].marker("stage");
                if (marker != nullptr && marker->words.at(0) == name_of(stage)) {
                    add_stage({stage, i});
                }
            }
        }
        for (std::uint32_t i = 0; i < module_.functions.size(); ++i) {
            check_placement(i);
        }
        diagnostics_.throw_if_errors();
        add_layouts();
        if (result_.fragment && result_.fragment->uses_derivatives) {
            check_derivatives(module_, result_, diagnostics_);
        }
        diagnostics_.throw_if_errors();
        return std::move(result_);
    }

private:
    bool has_geometry_stage() const {
        return std::ranges::any_of(module_.functions, [](const ir::Function& function) {
            return function.has("stage") && function.marker("stage")->words.at(0) == "geometry";
        });
    }

    /// The marker's number, if it is whole and within the limits.
    std::uint32_t number_of(const ir::Entity& entity, std::string_view name, std::uint32_t fallback,
                            std::uint32_t most) {
        const ir::Marker* marker = entity.marker(name);
        const double number = marker != nullptr ? marker->numbers.at(0) : fallback;
        if (number < 1 || number > most || number != std::trunc(number)) {
            diagnostics_.error(entity.at, fmt::format("VFX_{} takes a whole number from 1 to {}",
                                                      name == "stage" ? "COMPUTE" : "COUNT", most));
            return fallback;
        }
        return static_cast<std::uint32_t>(number);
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
        stage.stage == Stage::Compute ? result_.computes.push_back(stage) : void(only = stage);
        result_.entries.push_back({function.name, stage});
        if (stage.stage == Stage::Geometry) {
            result_.entries.push_back({function.name + "_pull", stage, true});
        }
    }

    void read_result(StageFunction& stage, const ir::Function& function) {
        switch (stage.stage) {
        case Stage::Vertex:
            stage.size = number_of(function, "count", 6, max_count);
            (has_geometry_stage() ? result_.corners : result_.raster) =
                read_interface(module_, function.result, !has_geometry_stage(), function.at, diagnostics_);
            break;
        case Stage::Geometry: return read_strip(stage, function);
        case Stage::Fragment:
            result_.result = read_fragment_result(module_, function, diagnostics_);
            result_.state = read_state(function, diagnostics_);
            break;
        case Stage::Compute:
            stage.size = number_of(function, "stage", 1, max_group_threads);
            if (!function.result.is_void() ||
                std::ranges::none_of(function.parameters(), [&](const ir::Variable& each) {
                    return each.type.kind == ir::TypeKind::Buffer && module_.array(each.type).writable;
                })) {
                diagnostics_.error(function.at, "a compute stage returns void, and writes its results to a RWBuffer");
            }
        }
    }

    void read_strip(StageFunction& stage, const ir::Function& function) {
        if (!function.result.is_struct() || !module_.struct_of(function.result).has("strip")) {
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
        if (ir::is_output(parameter)) {
            diagnostics_.error(parameter.at, "a stage returns its results; take this by value or by const reference");
        }
        for (const BuiltIn& built_in : built_ins) {
            if (!parameter.has(built_in.marker)) {
                continue;
            }
            const bool is_bool = built_in.role == Role::FrontFacing;
            const bool fits = is_bool ? type == ir::bool_type : type == ir::uint_type || type == ir::int_type;
            if (!fits || stage.stage != built_in.stage || stage.takes(built_in.role)) {
                diagnostics_.error(parameter.at,
                                   fmt::format("VFX_{} marks one {} parameter of a {} stage",
                                               to_upper(std::string(built_in.marker)), is_bool ? "bool" : "uint or int",
                                               name_of(built_in.stage)));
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
        const auto has_position = [](const ir::Field& field) { return field.has("position"); };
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
        const Resource::Kind kind = is_buffer          ? Resource::Kind::Buffer
                                    : type.is_struct() ? Resource::Kind::Uniform
                                                       : Resource::Kind::Texture;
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
            found->count = number_of(found->entity, "count", default_buffer_count, max_count);
            found->is_written = found->is_written || module_.array(parameter.type).writable;
        }
        if (found->is_written && slot >= max_written_buffers) {
            diagnostics_.error(parameter.at, fmt::format("Direct3D writes only to the first {} slots; take this buffer "
                                                         "before other parameters",
                                                         max_written_buffers));
        }
        if (const ir::Marker* provided =
                kind == Resource::Kind::Uniform ? module_.struct_of(type).marker("provided") : nullptr) {
            found->provided = join(provided->words, " ");
        }
        return slot;
    }

    void check_placement(std::uint32_t index) {
        const ir::Function& function = module_.functions[index];
        const ir::Marker* stage = function.marker("stage");
        const std::string kind = stage != nullptr ? stage->words.at(0) : "";
        for (const std::string name : {"blend", "cull", "depth_test", "depth_write", "scene"}) {
            if (const char* owner = name == "scene" ? "vertex" : "fragment"; function.has(name) && kind != owner) {
                diagnostics_.error(function.at,
                                   fmt::format("VFX_{} belongs on the {} stage; move it", to_upper(name), owner));
            }
        }
        if (stage != nullptr &&
            (function.has("export") || std::ranges::count(function.markers, "stage", &ir::Marker::name) > 1)) {
            diagnostics_.error(function.at,
                               "a function is one stage or an export; move the shared code to another function");
        }
        if (const std::optional<ir::Location> at = function.has("export") || (stage != nullptr && kind != "fragment")
                                                       ? find_derivative(module_, index)
                                                       : std::nullopt) {
            diagnostics_.error(*at,
                               "only a fragment stage has neighbours to take a derivative or mip level from; use "
                               "sample_level, or pass the value in",
                               {{function.at, fmt::format("'{}' leads here", ir::written_name(function))}});
        }
    }

    void add_layouts() {
        for (const Resource& resource : result_.resources) {
            if (resource.kind == Resource::Kind::Texture ||
                std::ranges::count(result_.layouts, resource.type, &Layout::type) > 0) {
                continue;
            }
            const bool is_uniform = std::ranges::any_of(result_.resources, [&](const Resource& other) {
                return other.type == resource.type && other.kind == Resource::Kind::Uniform;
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
