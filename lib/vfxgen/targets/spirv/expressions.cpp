#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/targets/spirv/function_writer.hpp"

#include <spirv/unified1/GLSL.std.450.h>

namespace vfxgen::spirv {

using namespace spv;
using ir::ExprKind;
using ir::Scalar;

namespace {

/// Whether the type is a [1][N] array of matrices. glslang folds its constructor to the first matrix alone.
bool is_misfolded(const ir::Module& module, ir::Type type) {
    if (!type.is_array() || module.part_count(type) != 1 || !module.part_type(type, 0).is_array()) {
        return false;
    }
    while (type.is_array()) {
        type = module.part_type(type, 0);
    }
    return type.is_matrix();
}

bool holds_misfolded(const ir::Module& module, ir::Type type) {
    const std::uint32_t part_types = type.is_struct() ? module.part_count(type) : type.is_array() ? 1 : 0;
    for (std::uint32_t i = 0; i < part_types; ++i) {
        if (holds_misfolded(module, module.part_type(type, i))) {
            return true;
        }
    }
    return is_misfolded(module, type);
}

/// Whether the expression prints as a swizzle, or as a `?:` between such.
bool chooses_swizzles(const ir::Expr& expr) {
    if (expr.kind == ExprKind::Conditional || (expr.is(ir::Op::Select) && expr.args[0].type.is_scalar())) {
        return chooses_swizzles(expr.args[1]) && chooses_swizzles(expr.args[2]);
    }
    return expr.kind == ExprKind::Swizzle;
}

/// Turns `(c ? a.xy : b.zw).yx` into `c ? a.yx : b.wz`. Our <metal_stdlib> cannot swizzle a swizzle.
ir::Expr swizzle_arms(ir::Expr choice, const ir::Expr& swizzle) {
    if (choice.kind == ExprKind::Swizzle) {
        std::vector<unsigned> components(swizzle.type.width);
        for (unsigned i = 0; i < components.size(); ++i) {
            components[i] = swizzle.component(i);
        }
        return ir::swizzle(std::move(choice), components);
    }
    choice.type = swizzle.type;
    choice.args[1] = swizzle_arms(std::move(choice.args[1]), swizzle);
    choice.args[2] = swizzle_arms(std::move(choice.args[2]), swizzle);
    return choice;
}

} // namespace

Id FunctionWriter::compute(Op op, ir::Type type, const Words& operands) {
    const Id id = out_.new_id();
    encode(code_, op, joined({declarations_.type(type), id}, operands));
    declarations_.relax(id, type);
    return id;
}

Id FunctionWriter::variable(ir::Type type, const std::string& name, Id initialiser) {
    const Id id = out_.new_id();
    const Words operands{out_.pointer(StorageClassFunction, declarations_.type(type)), id, StorageClassFunction};
    encode(variables_, OpVariable, initialiser != 0 ? joined(operands, {initialiser}) : operands);
    out_.name(id, name);
    declarations_.relax(id, type);
    return id;
}

Id FunctionWriter::local(std::uint32_t index) {
    if (locals_[index] == 0) {
        locals_[index] = variable(function_.locals[index].type, function_.locals[index].name);
    }
    return locals_[index];
}

Words FunctionWriter::values(const std::vector<ir::Expr>& exprs) {
    Words ids;
    for (const ir::Expr& expr : exprs) {
        ids.push_back(value(expr));
    }
    return ids;
}

/// Whether the expression is read through a pointer. Only memory can be indexed at run time.
bool FunctionWriter::in_memory(const ir::Expr& expr) const {
    switch (expr.kind) {
    case ExprKind::Local: return !is_value_[expr.index];
    case ExprKind::Global: return module_.globals[expr.index].storage != ir::Storage::Keyword;
    case ExprKind::Swizzle: return expr.type.is_scalar() && in_memory(expr.args[0]);
    case ExprKind::Member: return in_memory(expr.args[0]);
    case ExprKind::Index:
        return in_memory(expr.args[0]) || (expr.args[1].kind != ExprKind::Constant && !expr.args[0].type.is_vector());
    default: return false;
    }
}

FunctionWriter::Pointer FunctionWriter::locate(const ir::Expr& place) {
    if (!in_memory(place)) {
        const Id temporary = variable(place.type, "indexed");
        encode(code_, OpStore, {temporary, value(place)});
        return {temporary};
    }
    if (place.kind == ExprKind::Local) {
        return {local(place.index)};
    }
    if (place.kind == ExprKind::Global) {
        const ir::Global& global = module_.globals[place.index];
        if (global.storage != ir::Storage::Constant) {
            return {declarations_.global(place.index), Declarations::storage_of(global),
                    global.type.kind == ir::TypeKind::Buffer ? Words{declarations_.integer(0)} : Words{}};
        }
        if (context_.options.is_for_printing() && holds_misfolded(module_, global.type)) {
            const Id filled = variable(global.type, global.name + "_table");
            encode(code_, OpStore, {filled, value(global.value)});
            return {filled};
        }
        // SPIRV-Cross prints a variable that keeps its initial value as the constant itself.
        Id& table = tables_[place.index];
        table = table != 0
                    ? table
                    : variable(global.type, global.name + "_table", declarations_.constant(global.value, global.name));
        return {table};
    }
    if (module_.is_shared(place.args[0].type)) {
        return {declarations_.global(place.args[0].index), StorageClassWorkgroup};
    }
    Pointer pointer = locate(place.args[0]);
    pointer.indices.push_back(place.kind == ExprKind::Index ? value(place.args[1])
                                                            : declarations_.integer(place.index));
    return pointer;
}

Id FunctionWriter::address(const Pointer& pointer, ir::Type pointee) {
    if (pointer.indices.empty()) {
        return pointer.base;
    }
    const Id id = out_.new_id();
    encode(code_, OpAccessChain,
           joined({out_.pointer(pointer.storage, declarations_.type(pointee)), id, pointer.base}, pointer.indices));
    return id;
}

/// An enum constant, or a constant that is external.
std::optional<Id> FunctionWriter::spelled_value(const ir::Expr& expr) {
    if (!context_.options.is_for_printing()) {
        return std::nullopt;
    }
    const std::string* spelling = expr.kind == ExprKind::Global
                                      ? module_.globals[expr.index].name_in(ir::Mark::External)
                                      : module_.enumerator_name(expr);
    return spelling != nullptr ? std::optional(declarations_.spelled_constant(expr, *spelling)) : std::nullopt;
}

Id FunctionWriter::value(const ir::Expr& expr) {
    if (const std::optional<Id> spelled = spelled_value(expr)) {
        return *spelled;
    }
    if (in_memory(expr)) {
        return compute(OpLoad, expr.type, {address(locate(expr), expr.type)});
    }
    switch (expr.kind) {
    case ExprKind::Constant: return declarations_.constant(expr);
    case ExprKind::Local: return locals_[expr.index];
    case ExprKind::Global: return declarations_.keyword(expr.index);
    case ExprKind::Construct: return construct(expr);
    case ExprKind::Operation: return operation(expr);
    case ExprKind::Conditional: return select(expr);
    case ExprKind::Call: {
        Words operands{context_.function_ids[expr.index]};
        for (std::size_t i = 0; i < expr.args.size(); ++i) {
            const bool by_reference = module_.functions[expr.index].locals[i].is_reference;
            operands.push_back(by_reference ? local(expr.args[i].index) : value(expr.args[i]));
        }
        return compute(OpFunctionCall, expr.type, operands);
    }
    default: return part(expr);
    }
}

Id FunctionWriter::part(const ir::Expr& expr) {
    if (context_.options.is_for_printing() && expr.kind == ExprKind::Swizzle && expr.type.is_vector() &&
        chooses_swizzles(expr.args[0])) {
        return value(swizzle_arms(expr.args[0], expr));
    }
    const Id whole = value(expr.args[0]);
    if (expr.kind == ExprKind::Index) {
        return expr.args[1].kind == ExprKind::Constant
                   ? compute(OpCompositeExtract, expr.type, {whole, expr.args[1].index})
                   : compute(OpVectorExtractDynamic, expr.type, {whole, value(expr.args[1])});
    }
    if (expr.kind == ExprKind::Member || expr.type.is_scalar()) {
        return compute(OpCompositeExtract, expr.type, {whole, expr.index});
    }
    Words operands{whole, whole};
    for (unsigned i = 0; i < expr.type.width; ++i) {
        operands.push_back(expr.component(i));
    }
    return compute(OpVectorShuffle, expr.type, operands);
}

Id FunctionWriter::construct(const ir::Expr& expr) {
    const bool avoids_folding = context_.options.is_for_printing() && holds_misfolded(module_, expr.type);
    // A constant struct would be printed far from its use.
    if (!expr.type.is_struct() && !avoids_folding && ir::is_constant(expr)) {
        return declarations_.constant(expr);
    }
    Words parts = values(expr.args);
    if (expr.args.empty()) {
        for (std::uint32_t i = 0; i < module_.part_count(expr.type); ++i) {
            parts.push_back(value(ir::zero(module_.part_type(expr.type, i))));
        }
    }
    if (avoids_folding && is_misfolded(module_, expr.type)) {
        const Pointer element{variable(expr.type, "nested"), StorageClassFunction, {declarations_.integer(0)}};
        encode(code_, OpStore, {address(element, module_.part_type(expr.type, 0)), parts[0]});
        return compute(OpLoad, expr.type, {element.base});
    }
    if (expr.type.is_vector() && parts.size() == 1) {
        parts.assign(expr.type.width, Id{parts[0]});
    }
    return compute(OpCompositeConstruct, expr.type, parts);
}

Id FunctionWriter::select(const ir::Expr& expr) {
    Words operands = values(expr.args);
    if (expr.args[0].type.width != expr.type.width && !context_.options.is_for_printing()) {
        operands[0] = compute(OpCompositeConstruct, ir::numeric(Scalar::Bool, expr.type.width),
                              Words(expr.type.width, operands[0]));
    }
    return compute(OpSelect, expr.type, operands);
}

Id FunctionWriter::convert(const ir::Expr& expr) {
    const Scalar from = expr.args[0].type.scalar;
    const Scalar to = expr.type.scalar;
    const Id operand = value(expr.args[0]);
    if (from == Scalar::Bool) {
        return compute(OpSelect, expr.type, {operand, value(ir::constant(expr.type, 1)), value(ir::zero(expr.type))});
    }
    if (from == Scalar::Float && to == Scalar::Float) {
        return context_.options.has_half_type ? compute(OpFConvert, expr.type, {operand}) : operand;
    }
    const Op op = from == Scalar::Float ? (to == Scalar::Int ? OpConvertFToS : OpConvertFToU)
                  : to == Scalar::Float ? (from == Scalar::Int ? OpConvertSToF : OpConvertUToF)
                                        : OpBitcast;
    return compute(op, expr.type, {operand});
}

/// A product with a repeated scalar, which then prints as `v * s`.
std::optional<Id> FunctionWriter::vector_times_scalar(const ir::Expr& expr) {
    if (expr.op != ir::Op::Multiply || !expr.type.is_vector() || expr.type.scalar != Scalar::Float) {
        return std::nullopt;
    }
    for (const std::size_t side : {1U, 0U}) {
        if (const ir::Expr& factor = expr.args[side]; factor.kind == ExprKind::Construct && factor.args.size() == 1) {
            return compute(OpVectorTimesScalar, expr.type, {value(expr.args[1 - side]), value(factor.args[0])});
        }
    }
    return std::nullopt;
}

Id FunctionWriter::read_texture(const ir::Expr& expr) {
    const Words args = values(expr.args);
    switch (expr.op) {
    case ir::Op::Sample: return compute(OpImageSampleImplicitLod, expr.type, args);
    case ir::Op::SampleBias:
        return compute(OpImageSampleImplicitLod, expr.type, {args[0], args[1], ImageOperandsBiasMask, args[2]});
    case ir::Op::SampleLevel:
        return compute(OpImageSampleExplicitLod, expr.type, {args[0], args[1], ImageOperandsLodMask, args[2]});
    case ir::Op::SampleGrad:
        return compute(OpImageSampleExplicitLod, expr.type,
                       {args[0], args[1], ImageOperandsGradMask, args[2], args[3]});
    default: break;
    }
    const Id image = out_.new_id();
    encode(code_, OpImage, {declarations_.image_type(expr.args[0].type), image, args[0]});
    if (expr.op == ir::Op::Load) {
        return compute(OpImageFetch, expr.type, {image, args[1], ImageOperandsLodMask, args[2]});
    }
    declarations_.note_image_query();
    return compute(OpImageQuerySizeLod, expr.type, {image, args[1]});
}

Id FunctionWriter::number(std::uint32_t value) {
    return declarations_.constant(ir::constant_bits(Scalar::Uint, value));
}

Id FunctionWriter::atomic(const ir::Expr& expr) {
    const Pointer cell = locate(expr.args[0]);
    const Id relaxed = number(MemorySemanticsMaskNone);
    Words operands{address(cell, expr.type),
                   number(cell.storage == StorageClassWorkgroup ? ScopeWorkgroup : ScopeDevice), relaxed};
    if (expr.op == ir::Op::AtomicCompareExchange) {
        operands.insert(operands.end(), {relaxed, value(expr.args[2])});
    }
    operands.push_back(value(expr.args[1]));
    const ir::SpirvForm& form = ir::info(expr.op).spirv;
    return compute(static_cast<Op>(expr.type == ir::int_type ? form.for_int : form.for_uint), expr.type, operands);
}

Id FunctionWriter::operation(const ir::Expr& expr) {
    if (expr.is_atomic()) {
        return atomic(expr);
    }
    if (ir::takes_texture(expr.op)) {
        return read_texture(expr);
    }
    const ir::Type type = expr.type;
    const ir::Type first = expr.args[0].type;
    if (expr.op == ir::Op::Convert || expr.op == ir::Op::Select) {
        return expr.op == ir::Op::Convert ? convert(expr) : select(expr);
    }
    if (const std::optional<Id> scaled = vector_times_scalar(expr)) {
        return *scaled;
    }
    if (expr.op == ir::Op::Mul && expr.args[0].is(ir::Op::Transpose) && expr.args[1].is(ir::Op::Transpose)) {
        // Mesa 22 crashes on a product of two transposes that are not square.
        const ir::Expr turned = ir::operation(ir::Op::Mul, ir::matrix(type.width, type.rows),
                                              ir::list(expr.args[1].args[0], expr.args[0].args[0]));
        return compute(OpTranspose, type, {value(turned)});
    }
    const Words args = values(expr.args);
    switch (expr.op) {
    case ir::Op::Saturate:
        return compute(
            OpExtInst, type,
            {context_.std450, GLSLstd450FClamp, args[0], value(ir::zero(type)), value(ir::constant(type, 1))});
    case ir::Op::Mul:
        return compute(first.is_vector()               ? OpMatrixTimesVector
                       : expr.args[1].type.is_vector() ? OpVectorTimesMatrix
                                                       : OpMatrixTimesMatrix,
                       type, {args[1], args[0]});

    default: break;
    }
    if (expr.op == ir::Op::Remainder && type.scalar == Scalar::Int) {
        // Vulkan and GLSL leave the remainder of negative numbers undefined.
        return compute(OpISub, type, {args[0], compute(OpIMul, type, {args[1], compute(OpSDiv, type, args)})});
    }
    if (expr.op == ir::Op::Negate && type.scalar == Scalar::Uint) {
        return compute(OpISub, type, {value(ir::zero(type)), args[0]});
    }
    const ir::SpirvForm& form = ir::info(expr.op).spirv;
    const std::uint32_t code =
        std::array{form.for_bool, form.for_int, form.for_uint, form.for_float}[static_cast<std::size_t>(first.scalar)];
    return form.extended ? compute(OpExtInst, type, joined({context_.std450, code}, args))
                         : compute(static_cast<Op>(code), type, args);
}

} // namespace vfxgen::spirv
