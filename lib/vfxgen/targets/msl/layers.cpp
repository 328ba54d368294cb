#include "vfxgen/targets/msl/layers.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"

namespace vfxgen::msl {
namespace {

constexpr ir::Type coordinates_type = ir::numeric(ir::Scalar::Float, 3);

bool samples_array(const ir::Expr& expr) {
    return ir::reads_texels(expr) && !expr.is(ir::Op::Load) &&
           ir::shape_of(expr.args[0].type) == ir::TextureShape::Array;
}

ir::Function layer_function() {
    ir::Function function{
        {.name = "vfx_clamp_layer", .doc = "Keeps z among the layers that exist."}, coordinates_type, {}, 2};
    const ir::Expr at = ir::add_local(function, "at", coordinates_type);
    const ir::Expr layers = ir::add_local(function, "layers", ir::uint_type);
    const ir::Expr last =
        ir::convert(ir::binary(ir::Op::Subtract, layers, ir::constant(ir::uint_type, 1)), ir::float_type);
    const ir::Expr layer =
        ir::operation(ir::Op::Clamp, ir::float_type, {ir::slice(at, 2, 1), ir::constant(ir::float_type, 0), last});
    function.body.push_back(ir::return_value(ir::construct(coordinates_type, {ir::slice(at, 0, 2), layer})));
    return function;
}

} // namespace

void clamp_layers(ir::Module& module) {
    bool is_needed = false;
    for (const ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](const ir::Expr& expr) { is_needed = is_needed || samples_array(expr); });
    }
    if (!is_needed) {
        return;
    }
    ir::prepend_function(module, layer_function());
    for (ir::Function& function : module.functions) {
        ir::walk_exprs(function.body, [&](ir::Expr& expr) {
            if (samples_array(expr)) {
                const ir::Expr size = ir::operation(ir::Op::TextureSize, ir::numeric(ir::Scalar::Uint, 3),
                                                    {expr.args[0], ir::constant(ir::int_type, 0)});
                expr.args[1] = ir::call(module, 0, {expr.args[1], ir::slice(size, 2, 1)});
            }
        });
    }
}

} // namespace vfxgen::msl
