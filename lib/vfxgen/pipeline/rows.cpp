#include "vfxgen/pipeline/rows.hpp"

#include "vfxgen/ir/access.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"

namespace vfxgen::pipeline {
namespace {

/// The fields that lead to the clip position in a struct of varyings, then its y.
std::vector<std::int64_t> path_to_row(const ir::Module& module, ir::Type type) {
    if (!type.is_struct()) {
        return {1};
    }
    const std::vector<ir::Field>& fields = module.struct_of(type).fields;
    for (std::uint32_t i = 0; i < fields.size(); ++i) {
        if (fields[i].has(ir::Mark::Position) || fields[i].type.is_struct()) {
            if (std::vector<std::int64_t> path = path_to_row(module, fields[i].type); !path.empty()) {
                path.insert(path.begin(), i);
                return path;
            }
        }
    }
    return {};
}

/// The coordinates or the texel of a read, with the rows counted from the other end. The scene has one level.
ir::Expr from_other_end(const ir::Expr& read) {
    const ir::Type type = read.args[1].type;
    const ir::Type scalar = ir::with_width(type, 1);
    ir::Expr last = ir::constant(scalar, 1);
    if (read.is(ir::Op::Load)) {
        const ir::Expr size = ir::operation(ir::Op::TextureSize, ir::numeric(ir::Scalar::Uint, 2),
                                            {read.args[0], ir::constant(ir::int_type, 0)});
        last = ir::binary(ir::Op::Subtract, ir::convert(ir::slice(size, 1, 1), scalar), last);
    }
    const ir::Expr turned = ir::binary(ir::Op::Multiply, read.args[1],
                                       ir::construct(type, {ir::constant(scalar, 1), ir::constant(scalar, -1)}));
    return ir::binary(ir::Op::Add, turned, ir::construct(type, {ir::constant(scalar, 0), last}));
}

} // namespace

std::optional<ir::Location> find_use_of_rows(const ir::Module& module, const Pipeline& pipeline) {
    if (!pipeline.fragment) {
        return std::nullopt;
    }
    const ir::Function& stage = module.functions[pipeline.fragment->function];
    ir::Accesses accesses;
    accesses.add_block(module, stage.body);
    for (std::uint32_t i = 0; i < stage.parameter_count; ++i) {
        const Argument& argument = pipeline.fragment->arguments[i];
        const bool reads_row = argument.role == Role::Varyings &&
                               ir::find_overlap(accesses.reads, {{i, path_to_row(module, pipeline.raster.type)}});
        if (reads_row || (argument.role == Role::Resource && pipeline.resources[argument.slot].is_of_scene())) {
            return stage.locals[i].at;
        }
    }
    const std::vector<bool> reached = ir::reachable_from(module, {pipeline.fragment->function});
    std::optional<ir::Location> found;
    for (std::size_t i = 0; i < reached.size(); ++i) {
        ir::walk_exprs(module.functions[i].body, [&](const ir::Expr& expr) {
            // The library takes only the size of a `ddy`.
            if (reached[i] && expr.is(ir::Op::Ddy) && !module.files[expr.at.file].is_library) {
                found = found.value_or(expr.at);
            }
        });
    }
    return found;
}

void turn_rows(ir::Module& entry, const Pipeline& pipeline) {
    const auto turn = [&](ir::Expr& expr) {
        if (expr.is(ir::Op::Ddy)) {
            expr = ir::operation(ir::Op::Negate, expr.type, {expr});
        } else if (ir::reads_texels(expr) && pipeline.resources[entry.globals[expr.args[0].index].slot].is_of_scene()) {
            expr.args[1] = from_other_end(expr);
        }
    };
    for (ir::Function& function : entry.functions) {
        ir::walk_exprs(function.body, turn);
    }
}

} // namespace vfxgen::pipeline
