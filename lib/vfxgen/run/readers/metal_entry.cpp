#include "vfxgen/run/readers/metal_entry.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/passes/bind_resources.hpp"
#include "vfxgen/run/readers/metal.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/targets/spirv/tools.hpp"

#include <algorithm>
#include <charconv>

namespace vfxgen::readers {
namespace {

using ir::Builtin;
using ir::Expr;
using ir::Storage;

const ir::Attribute* find_attribute(const ir::Entity& entity, std::string_view name) {
    for (const ir::Marker& marker : entity.markers) {
        if (const auto* attribute = std::get_if<ir::Attribute>(&marker.value);
            attribute != nullptr && attribute->name == name) {
            return attribute;
        }
    }
    return nullptr;
}

bool has_attribute(const ir::Entity& entity, std::string_view name) { return find_attribute(entity, name) != nullptr; }

class MetalEntry {
public:
    explicit MetalEntry(ir::Module& module) : module_(module) {}

    void wrap(std::uint32_t index) {
        const std::vector<ir::Variable> parameters = module_.functions[index].parameters();
        std::vector<Expr> arguments;
        for (const ir::Variable& parameter : parameters) {
            check_sampler(parameter, parameters);
            arguments.push_back(argument(parameter));
        }
        Expr call = ir::call(module_, index, std::move(arguments));
        if (call.type.is_struct()) {
            const Expr result = ir::let(main_, main_.body, "result", std::move(call));
            for (std::uint32_t i = 0; i < module_.part_count(result.type); ++i) {
                const ir::Field& field = module_.struct_of(result.type).fields[i];
                main_.body.push_back(
                    ir::assign(varying(field, field.type, Storage::Output), ir::part(module_, result, i)));
            }
        } else {
            main_.body.push_back({ir::StmtKind::Call, ir::list(std::move(call))});
        }
        module_.functions.push_back(std::move(main_));
        passes::bind_resources(module_);
    }

private:
    /// The number in `[[name(3)]]` or `[[name(locn3)]]`.
    static std::optional<std::uint32_t> number(const ir::Entity& entity, std::string_view name) {
        const ir::Attribute* attribute = find_attribute(entity, name);
        const std::string word = attribute != nullptr ? attribute->argument : "";
        std::uint32_t value = 0;
        const auto [end, error] =
            std::from_chars(word.data() + (word.starts_with("locn") ? 4 : 0), word.data() + word.size(), value);
        return error == std::errc() ? std::optional(value) : std::nullopt;
    }

    /// Here a sampler is part of its texture.
    void check_sampler(const ir::Variable& texture, const std::vector<ir::Variable>& parameters) const {
        const auto sampler = std::ranges::find(parameters, texture.name + "Smplr", &ir::Variable::name);
        if (sampler != parameters.end() && number(*sampler, "sampler") != number(texture, "texture")) {
            fail_at(describe(module_, sampler->at), "a sampler should have its texture's index");
        }
    }

    /// Vulkan would take a signed index. It refuses the other wrong types by itself.
    void check_builtin_type(const ir::Entity& entity, std::string_view attribute, Builtin builtin,
                            ir::Type type) const {
        const bool is_index = builtin == Builtin::VertexIndex || builtin == Builtin::InstanceIndex ||
                              builtin == Builtin::ThreadId || builtin == Builtin::LocalIndex ||
                              builtin == Builtin::GroupId;
        if (is_index && !type.holds(ir::Scalar::Uint)) {
            fail_at(describe(module_, entity.at), "[[{}]] is unsigned in Metal; use uint", attribute);
        }
    }

    Expr add(const ir::Entity& entity, ir::Type type, Storage storage, std::uint32_t slot,
             Builtin builtin = Builtin::None) {
        return ir::add_global(module_, {entity, type, storage, {}, slot, builtin});
    }

    Expr varying(ir::Entity entity, ir::Type type, Storage storage) {
        const bool is_input = storage == Storage::Input;
        for (const auto& [name, builtin] : {std::pair("position", is_input ? Builtin::FragCoord : Builtin::Position),
                                            {"depth", Builtin::FragDepth},
                                            {"front_facing", Builtin::FrontFacing},
                                            {"vertex_id", Builtin::VertexIndex},
                                            {"instance_id", Builtin::InstanceIndex},
                                            {"thread_position_in_grid", Builtin::ThreadId},
                                            {"thread_index_in_threadgroup", Builtin::LocalIndex},
                                            {"threadgroup_position_in_grid", Builtin::GroupId}}) {
            if (has_attribute(entity, name)) {
                check_builtin_type(entity, name, builtin, type);
                return add(entity, type, storage, 0, builtin);
            }
        }
        if (has_attribute(entity, "flat") || (has_attribute(entity, "user") && type.scalar != ir::Scalar::Float)) {
            entity.markers.push_back({ir::Mark::Flat});
        }
        if (has_attribute(entity, "center_no_perspective") || has_attribute(entity, "centroid_no_perspective")) {
            entity.markers.push_back({ir::Mark::NoPerspective});
        }
        if (has_attribute(entity, "centroid_perspective") || has_attribute(entity, "centroid_no_perspective")) {
            entity.markers.push_back({ir::Mark::Centroid});
        }
        for (const char* name : {"attribute", "user", "color"}) {
            if (const std::optional<std::uint32_t> location = number(entity, name)) {
                return add(entity, type, storage, *location);
            }
        }
        fail_at(describe(module_, entity.at), "'{}' has no attribute that says where it is bound", entity.name);
    }

    Expr argument(const ir::Variable& parameter) {
        for (const char* name : {"texture", "sampler"}) {
            if (const std::optional<std::uint32_t> slot = number(parameter, name)) {
                return add(parameter, parameter.type, Storage::Resource, *slot);
            }
        }
        if (const std::optional<std::uint32_t> slot = number(parameter, "buffer")) {
            return add(parameter, parameter.type, Storage::Resource, *slot);
        }
        if (!has_attribute(parameter, "stage_in") || !parameter.type.is_struct()) {
            return varying(parameter, parameter.type, Storage::Input);
        }
        std::vector<Expr> fields;
        for (const ir::Field& field : module_.struct_of(parameter.type).fields) {
            fields.push_back(varying(field, field.type, Storage::Input));
        }
        return ir::construct(parameter.type, std::move(fields));
    }

    ir::Module& module_;
    ir::Function main_{{.name = "main"}};
};

} // namespace

spirv::Binary read_metal_entry(const WrittenFile& file, const std::string& name, const pipeline::Entry& entry) {
    ir::Shader shader{read_metal(file, {}), entry.stage(), entry.source.size};
    const std::optional<std::uint32_t> index = shader.module.find_function(name);
    if (!index || shader.module.functions[*index].stage() != entry.stage()) {
        fail_at(file.path, "there is no {} function '{}' here", ir::name_of(entry.stage()), name);
    }
    MetalEntry(shader.module).wrap(*index);
    try {
        return spirv::write(shader);
    } catch (const spirv::InvalidSpirv& problem) {
        fail_at(file.path, "Vulkan cannot run this: {}", problem.what());
    }
}

} // namespace vfxgen::readers
