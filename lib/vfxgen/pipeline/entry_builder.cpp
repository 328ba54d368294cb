#include "vfxgen/pipeline/entry_builder.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/validate.hpp"
#include "vfxgen/passes/bind_resources.hpp"
#include "vfxgen/passes/names.hpp"
#include "vfxgen/pipeline/stored_access.hpp"
#include "vfxgen/support/text.hpp"

namespace vfxgen::pipeline {

using ir::Expr;
using ir::Op;

namespace {

/// The names by which a host or another stage finds things.
std::set<std::string> interface_names(const Pipeline& pipeline, Api api) {
    std::set<std::string> names{std::string(color_output_name)};
    for (const Resource& resource : pipeline.resources) {
        names.insert({resource.variable_name, resource.block_name});
    }
    for (const Interface* interface : {&pipeline.corners, &pipeline.raster}) {
        for (const Varying& varying : interface->varyings) {
            names.insert(interface->prefix + varying.leaf.name);
        }
    }
    for (const Entry& entry : pipeline.entries) {
        for (const streams::Attribute& attribute : attributes_of(pipeline, entry, api)) {
            names.insert(attribute_name(attribute));
        }
    }
    return names;
}

/// Four bytes, lowest first, as numbers from 0 to 1.
Expr unpack_color(Expr packed) {
    const ir::Type bytes = ir::numeric(ir::Scalar::Uint, 4);
    std::vector<Expr> shifts;
    for (const int shift : {0, 8, 16, 24}) {
        shifts.push_back(ir::constant(ir::uint_type, shift));
    }
    const Expr shifted =
        ir::binary(Op::ShiftRight, ir::convert(std::move(packed), bytes), ir::construct(bytes, shifts));
    return ir::binary(Op::Multiply,
                      ir::convert(ir::binary(Op::BitAnd, shifted, ir::constant(bytes, 255)), ir::float4_type),
                      ir::constant(ir::float4_type, 1.0 / 255));
}

/// An instance's transform comes as four columns of three.
Expr transform_from(std::span<const Expr> columns) {
    std::vector<Expr> rows;
    for (unsigned row = 0; row < 3; ++row) {
        std::vector<Expr> cells;
        for (const Expr& column : columns) {
            cells.push_back(ir::slice(column, row, 1));
        }
        rows.push_back(ir::construct(ir::float4_type, std::move(cells)));
    }
    return ir::construct(ir::matrix(3, 4), std::move(rows));
}

} // namespace

EntryBuilder::EntryBuilder(const ir::Module& module, const Pipeline& pipeline, Api api)
    : module_(module), pipeline_(pipeline), api_(api) {
    passes::give_way_to(module_, interface_names(pipeline, api));
}

Expr EntryBuilder::let(const std::string& name, Expr value) {
    return ir::let(function_, function_.body, name, std::move(value));
}

FixedMembers EntryBuilder::add_keywords(ir::Module& module, std::uint32_t slot) const {
    FixedMembers fixed;
    for (std::uint32_t number = 0; number < pipeline_.keywords.size(); ++number) {
        if (const Keyword& keyword = pipeline_.keywords[number]; keyword.slot == slot) {
            const Expr initial = ir::constant_bits(ir::Scalar::Int, keyword.values[0]);
            const Expr chosen =
                ir::add_global(module, {{.name = keyword.name}, ir::int_type, ir::Storage::Keyword, initial, number});
            fixed[keyword.member] = ir::convert(chosen, keyword.leaf.type);
        }
    }
    return fixed;
}

Expr EntryBuilder::resource(std::uint32_t slot, ir::Type parameter_type) {
    if (const auto known = resources_.find(slot); known != resources_.end()) {
        return known->second;
    }
    const Resource& resource = pipeline_.resources[slot];
    ir::Global global{{.name = resource.variable_name}, parameter_type, ir::Storage::Resource, {}, slot};
    if (resource.kind != ir::ResourceKind::Uniform || passes::is_read_in_place(module_, resource.type)) {
        return resources_[slot] = ir::add_global(module_, std::move(global));
    }

    global.type = add_stored_struct(module_, pipeline_.layout_of(resource), resource.block_name);
    const Expr block = ir::add_global(module_, std::move(global));
    return resources_[slot] =
               let(resource.entity.name, load_stored(module_, block, resource.type, add_keywords(module_, slot)));
}

Expr EntryBuilder::call(const StageFunction& stage, const std::function<Expr(Role)>& given) {
    std::vector<Expr> arguments;
    for (const Argument& argument : stage.arguments) {
        const ir::Variable parameter = module_.functions[stage.function].locals[arguments.size()];
        arguments.push_back(argument.role == Role::Resource ? resource(argument.slot, parameter.type)
                            : argument.role == Role::Shared ? add_shared(parameter)
                                                            : ir::convert(given(argument.role), parameter.type));
    }
    return ir::call(module_, stage.function, std::move(arguments));
}

Expr EntryBuilder::add_input(const char* name, ir::Type type, ir::Builtin builtin) {
    return ir::add_global(module_, {{.name = name}, type, ir::Storage::Input, {}, 0, builtin});
}

Expr EntryBuilder::draw_start(std::uint32_t member) {
    const auto [known, is_new] = resources_.try_emplace(pipeline_.draw_slot());
    if (is_new) {
        const ir::Type type = module_.add_struct(
            {{.name = "vfx_draw_block"},
             {{{.name = "first_vertex"}, ir::uint_type, 0}, {{.name = "first_instance"}, ir::uint_type, 4}},
             16});
        known->second = ir::add_global(module_, {{.name = "vfx_draw"}, type, ir::Storage::Resource, {}, known->first});
    }
    return ir::part(module_, known->second, member);
}

Expr EntryBuilder::pass_index() {
    const ir::Type type = module_.add_struct({{.name = "vfx_pass_block"}, {{{.name = "index"}, ir::uint_type, 0}}, 16});
    return ir::part(
        module_,
        ir::add_global(module_, {{.name = "vfx_pass"}, type, ir::Storage::Resource, {}, pipeline_.draw_slot()}), 0);
}

/// It is a global in the shader, where no variable of any function may hide it.
Expr EntryBuilder::add_shared(const ir::Variable& parameter) {
    std::set<std::string> taken = passes::names_in(module_);
    taken.merge(interface_names(pipeline_, api_));
    return ir::add_global(
        module_,
        {{.name = passes::claim_among(taken, "shared_" + parameter.name)}, parameter.type, ir::Storage::Resource});
}

Expr EntryBuilder::target_height() {
    const ir::Type type =
        module_.add_struct({{.name = std::string(target_block_name)}, {{{.name = "height"}, ir::float_type, 0}}, 16});
    return ir::part(
        module_,
        ir::add_global(module_, {{.name = "vfx_target"}, type, ir::Storage::Resource, {}, pipeline_.draw_slot()}), 0);
}

Expr EntryBuilder::built_in(Role role) {
    const auto [known, is_new] = built_ins_.try_emplace(role);
    Expr& value = known->second;
    if (!is_new) {
        return value;
    }
    if (role == Role::FrontFacing) {
        return value = add_input("vfx_is_front", ir::bool_type, ir::Builtin::FrontFacing);
    }
    if (role == Role::PassIndex) {
        return value = pass_index();
    }
    if (role == Role::LocalIndex) {
        return value = add_input("vfx_lane", ir::uint_type, ir::Builtin::LocalIndex);
    }
    if (role == Role::GroupIndex) {
        return value = ir::slice(add_input("vfx_group", ir::numeric(ir::Scalar::Uint, 3), ir::Builtin::GroupId), 0, 1);
    }
    if (role == Role::ThreadIndex) {
        const ir::Type type = ir::numeric(ir::Scalar::Uint, 3);
        return value = ir::slice(add_input("vfx_thread", type, ir::Builtin::ThreadId), 0, 1);
    }
    if (role == Role::TriangleIndex) {
        return value = ir::convert(add_input("vfx_triangle", ir::int_type, ir::Builtin::PrimitiveId), ir::uint_type);
    }
    const bool is_vertex = role == Role::VertexIndex;
    value = ir::convert(add_input(is_vertex ? "vfx_vertex" : "vfx_instance", ir::int_type,
                                  is_vertex ? ir::Builtin::VertexIndex : ir::Builtin::InstanceIndex),
                        ir::uint_type);
    return value = api_.counts_from_draw ? ir::binary(Op::Add, value, draw_start(is_vertex ? 0 : 1)) : value;
}

std::vector<Expr> EntryBuilder::add_attributes(const std::vector<streams::Attribute>& attributes) {
    std::vector<Expr> inputs;
    for (const streams::Attribute& attribute : attributes) {
        const ir::Type type =
            attribute.is_packed_color ? ir::uint_type : ir::numeric(ir::Scalar::Float, attribute.components);
        const auto location = static_cast<std::uint32_t>(inputs.size());
        inputs.push_back(
            ir::add_global(module_, {{.name = attribute_name(attribute)}, type, ir::Storage::Input, {}, location}));
    }
    return inputs;
}

Expr EntryBuilder::unpack_field(std::span<const Expr> attributes, std::uint32_t field) const {
    const VertexStreams& streams = *pipeline_.streams;
    const std::optional<std::size_t>& stream = streams.fields[field];
    if (!stream) {
        return transform_from(attributes.first(4));
    }
    std::vector<Expr> parts;
    for (const streams::Piece& piece : streams.packing.streams[*stream].pieces) {
        parts.push_back(ir::slice(attributes[piece.attribute], piece.first, piece.count));
    }
    return parts[0].type == ir::uint_type ? unpack_color(parts[0])
                                          : ir::construct(module_.part_type(streams.type, field), std::move(parts));
}

Expr EntryBuilder::unpack_streams(std::span<const Expr> attributes) {
    const VertexStreams& streams = *pipeline_.streams;
    std::vector<Expr> fields;
    for (std::uint32_t field = 0; field < streams.fields.size(); ++field) {
        fields.push_back(unpack_field(attributes, field));
    }
    return ir::construct(streams.type, std::move(fields));
}

Expr EntryBuilder::add_raw_buffer(const std::string& name, ir::Type element, std::uint32_t slot) {
    return ir::add_global(
        module_, {{.name = name}, module_.array_of({element, 0, 4, false, true}), ir::Storage::Resource, {}, slot});
}

std::vector<Expr> EntryBuilder::add_varyings(const Interface& interface, ir::Storage storage, std::uint32_t copies) {
    std::vector<Expr> globals;
    for (const Varying& varying : interface.varyings) {
        const ir::Type type = copies > 1 ? module_.array_of({varying.leaf.type, copies}) : varying.leaf.type;
        ir::Global global{
            {.name = interface.prefix + varying.leaf.name}, type, storage, {}, varying.location.value_or(0)};
        if (!varying.location) {
            global.builtin = storage == ir::Storage::Input ? ir::Builtin::FragCoord : ir::Builtin::Position;
        } else if (interface.position()) {
            global.markers = varying.interpolation_markers();
            if (varying.is_half()) {
                global.markers.push_back({ir::Mark::Half});
            }
        }
        globals.push_back(ir::add_global(module_, std::move(global)));
    }
    return globals;
}

void EntryBuilder::write_varyings(const Interface& interface, const std::vector<Expr>& outputs, const Expr& vertex,
                                  ir::Block& block) const {
    const std::vector<Expr> values = split_leaves(module_, vertex);
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        block.push_back(ir::assign(outputs[i], values[i]));
        const auto component = [&](unsigned which) { return ir::slice(values[i], which, 1); };
        if (!interface.varyings[i].location && pipeline_.conventions.flip_y) {
            block.push_back(
                ir::assign(ir::slice(outputs[i], 1, 1), ir::operation(Op::Negate, ir::float_type, {component(1)})));
        }
        if (!interface.varyings[i].location && pipeline_.conventions.clip_minus_one) {
            const Expr doubled = ir::binary(Op::Multiply, ir::constant(ir::float_type, 2), component(2));
            block.push_back(ir::assign(ir::slice(outputs[i], 2, 1), ir::binary(Op::Subtract, doubled, component(3))));
        }
    }
}

std::uint32_t EntryBuilder::end_function(const std::string& name) {
    function_.name = name;
    module_.functions.push_back(std::exchange(function_, {}));
    return static_cast<std::uint32_t>(module_.functions.size() - 1);
}

ir::Shader EntryBuilder::finish_without_layouts(ir::Stage stage, std::uint32_t size) {
    end_function("main");
    passes::bind_resources(module_);
    ir::validate_if_asked(module_);
    return {std::move(module_), stage, size};
}

ir::Shader EntryBuilder::finish(ir::Stage stage, std::uint32_t size) {
    ir::Shader shader = finish_without_layouts(stage, size);
    for (const auto& [slot, value] : resources_) {
        const bool lacks_layout = slot < pipeline_.resources.size() && value.kind == ir::ExprKind::Global &&
                                  value.type.kind != ir::TypeKind::Texture;
        if (lacks_layout) {
            const Resource& resource = pipeline_.resources[slot];
            const ir::Type stored =
                add_stored_struct(shader.module, pipeline_.layout_of(resource), resource.block_name);
            store_as(shader.module, value.index, stored, add_keywords(shader.module, slot));
        }
    }
    ir::validate_if_asked(shader.module);
    return shader;
}

} // namespace vfxgen::pipeline
