#include "vfxgen/ir/ops.hpp"

#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.hpp>

#include <algorithm>
#include <array>

namespace vfxgen::ir {
namespace {

using namespace spv;
using enum Operands;

constexpr SpirvForm core(spv::Op real, spv::Op sint = OpNop, spv::Op uint = OpNop, spv::Op truth = OpNop) {
    return {false, static_cast<std::uint16_t>(real), static_cast<std::uint16_t>(sint), static_cast<std::uint16_t>(uint),
            static_cast<std::uint16_t>(truth)};
}
constexpr SpirvForm bitwise(spv::Op op) { return core(OpNop, op, op); }
constexpr SpirvForm logical(spv::Op op) { return core(OpNop, OpNop, OpNop, op); }
constexpr SpirvForm std450(GLSLstd450 real, GLSLstd450 sint = GLSLstd450Bad, GLSLstd450 uint = GLSLstd450Bad) {
    return {true, static_cast<std::uint16_t>(real), static_cast<std::uint16_t>(sint), static_cast<std::uint16_t>(uint)};
}
/// The writer chooses the instructions from the operand types.
constexpr SpirvForm by_type{};

constexpr Accuracy exact{};
constexpr Accuracy inherited{};
constexpr Accuracy rounded{.ulps = 1};
/// Direct3D's limit for `rsq`, `exp` and `log`, which is 4 to 8 ULP.
constexpr double direct3d_relative = 0x1p-21;
constexpr Accuracy inverse_root{.ulps = 2, .relative = direct3d_relative};
/// As 1 / rsqrt(x) in Vulkan: 2.5 for the division, and the 2 of rsqrt, which count double just below a power of two.
constexpr Accuracy square_root{.ulps = 6.5};
constexpr Accuracy exponential{.ulps = 3, .ulps_per_argument = 2, .relative = direct3d_relative};
constexpr Accuracy logarithmic{.ulps = 3, .absolute = 0x1p-21, .relative = direct3d_relative};
constexpr Accuracy sinusoid{.absolute = 0.0008};
constexpr Accuracy inverse_tangent{.ulps = 4096};
/// FXC computes these by a polynomial, which gives 6.8e-5 for asin(0).
constexpr Accuracy inverse_sine{.ulps = 4096, .absolute = 7e-5};

// clang-format off
constexpr auto table = std::to_array<OpInfo>({
    {Op::Add,          "add",           2, Result,    core(OpFAdd, OpIAdd, OpIAdd), rounded, "+", 9},
    {Op::Subtract,     "subtract",      2, Result,    core(OpFSub, OpISub, OpISub), rounded, "-", 9},
    {Op::Multiply,     "multiply",      2, Result,    core(OpFMul, OpIMul, OpIMul), rounded, "*", 10},
    {Op::Divide,       "divide",        2, Result,    core(OpFDiv, OpSDiv, OpUDiv), {.ulps = 2.5}, "/", 10},
    {Op::Remainder,    "remainder",     2, Result,    core(OpNop, OpNop, OpUMod), exact, "%", 10},
    {Op::Negate,       "negate",        1, Result,    core(OpFNegate, OpSNegate), exact, "-", 11},
    {Op::BitAnd,       "bit_and",       2, Result,    bitwise(OpBitwiseAnd), exact, "&", 5},
    {Op::BitOr,        "bit_or",        2, Result,    bitwise(OpBitwiseOr), exact, "|", 3},
    {Op::BitXor,       "bit_xor",       2, Result,    bitwise(OpBitwiseXor), exact, "^", 4},
    {Op::BitNot,       "bit_not",       1, Result,    bitwise(OpNot), exact, "~", 11},
    {Op::ShiftLeft,    "shift_left",    2, Result,    bitwise(OpShiftLeftLogical), exact, "<<", 8},
    {Op::ShiftRight,   "shift_right",   2, Result,    core(OpNop, OpShiftRightArithmetic, OpShiftRightLogical), exact, ">>", 8},
    {Op::CountBits,    "countbits",     1, Result,    bitwise(OpBitCount)},
    {Op::ReverseBits,  "reversebits",   1, Result,    bitwise(OpBitReverse)},
    {Op::Equal,        "equal",         2, Common,    core(OpFOrdEqual, OpIEqual, OpIEqual, OpLogicalEqual), exact, "==", 6},
    {Op::NotEqual,     "not_equal",     2, Common,    core(OpFUnordNotEqual, OpINotEqual, OpINotEqual, OpLogicalNotEqual), exact, "!=", 6},
    {Op::Less,         "less",          2, Number,    core(OpFOrdLessThan, OpSLessThan, OpULessThan), exact, "<", 7},
    {Op::LessEqual,    "less_equal",    2, Number,    core(OpFOrdLessThanEqual, OpSLessThanEqual, OpULessThanEqual), exact, "<=", 7},
    {Op::Greater,      "greater",       2, Number,    core(OpFOrdGreaterThan, OpSGreaterThan, OpUGreaterThan), exact, ">", 7},
    {Op::GreaterEqual, "greater_equal", 2, Number,    core(OpFOrdGreaterThanEqual, OpSGreaterThanEqual, OpUGreaterThanEqual), exact, ">=", 7},
    {Op::Both,         "both",          2, Truth,     logical(OpLogicalAnd), exact, "&&", 2},
    {Op::Either,       "either",        2, Truth,     logical(OpLogicalOr), exact, "||", 1},
    {Op::LogicalNot,   "logical_not",   1, Truth,     logical(OpLogicalNot), exact, "!", 11},
    {Op::Any,          "any",           1, Truth,     logical(OpAny)},
    {Op::All,          "all",           1, Truth,     logical(OpAll)},
    {Op::Select,       "select",        3, Choice,    logical(OpSelect)},
    {Op::Convert,      "convert",       1, Unchanged, by_type, rounded},
    {Op::BitCast,      "bit_cast",      1, Number,    core(OpBitcast, OpBitcast, OpBitcast)},
    {Op::IsNan,        "isnan",         1, Real,      core(OpIsNan)},
    {Op::IsInf,        "isinf",         1, Real,      core(OpIsInf)},
    {Op::Abs,          "abs",           1, Result,    std450(GLSLstd450FAbs, GLSLstd450SAbs)},
    {Op::Sign,         "sign",          1, Result,    std450(GLSLstd450FSign)},
    {Op::Min,          "min",           2, Result,    std450(GLSLstd450FMin, GLSLstd450SMin, GLSLstd450UMin)},
    {Op::Max,          "max",           2, Result,    std450(GLSLstd450FMax, GLSLstd450SMax, GLSLstd450UMax)},
    {Op::Clamp,        "clamp",         3, Result,    std450(GLSLstd450FClamp, GLSLstd450SClamp, GLSLstd450UClamp)},
    {Op::Saturate,     "saturate",      1, Result,    by_type},
    {Op::Floor,        "floor",         1, Result,    std450(GLSLstd450Floor)},
    {Op::Ceil,         "ceil",          1, Result,    std450(GLSLstd450Ceil)},
    {Op::Trunc,        "trunc",         1, Result,    std450(GLSLstd450Trunc)},
    {Op::Round,        "round",         1, Result,    std450(GLSLstd450RoundEven)},
    {Op::Frac,         "frac",          1, Result,    std450(GLSLstd450Fract), rounded},
    {Op::Step,         "step",          2, Result,    std450(GLSLstd450Step)},
    {Op::Smoothstep,   "smoothstep",    3, Result,    std450(GLSLstd450SmoothStep), inherited},
    {Op::Lerp,         "lerp",          3, Result,    std450(GLSLstd450FMix), inherited},
    {Op::Sqrt,         "sqrt",          1, Result,    std450(GLSLstd450Sqrt), square_root},
    {Op::Rsqrt,        "rsqrt",         1, Result,    std450(GLSLstd450InverseSqrt), inverse_root},
    {Op::Exp,          "exp",           1, Result,    std450(GLSLstd450Exp), exponential},
    {Op::Exp2,         "exp2",          1, Result,    std450(GLSLstd450Exp2), exponential},
    {Op::Log,          "log",           1, Result,    std450(GLSLstd450Log), logarithmic},
    {Op::Log2,         "log2",          1, Result,    std450(GLSLstd450Log2), logarithmic},
    {Op::Pow,          "pow",           2, Result,    std450(GLSLstd450Pow), inherited},
    {Op::Sin,          "sin",           1, Result,    std450(GLSLstd450Sin), sinusoid},
    {Op::Cos,          "cos",           1, Result,    std450(GLSLstd450Cos), sinusoid},
    {Op::Tan,          "tan",           1, Result,    std450(GLSLstd450Tan), inherited},
    {Op::Asin,         "asin",          1, Result,    std450(GLSLstd450Asin), inverse_sine},
    {Op::Acos,         "acos",          1, Result,    std450(GLSLstd450Acos), inverse_sine},
    {Op::Atan,         "atan",          1, Result,    std450(GLSLstd450Atan), inverse_tangent},
    {Op::Atan2,        "atan2",         2, Result,    std450(GLSLstd450Atan2), inverse_tangent},
    {Op::Sinh,         "sinh",          1, Result,    std450(GLSLstd450Sinh), inherited},
    {Op::Cosh,         "cosh",          1, Result,    std450(GLSLstd450Cosh), inherited},
    {Op::Tanh,         "tanh",          1, Result,    std450(GLSLstd450Tanh), inherited},
    {Op::Dot,          "dot",           2, Number,    core(OpDot), inherited},
    {Op::Cross,        "cross",         2, Result,    std450(GLSLstd450Cross), inherited},
    {Op::Length,       "length",        1, Real,      std450(GLSLstd450Length), inherited},
    {Op::Distance,     "distance",      2, Real,      std450(GLSLstd450Distance), inherited},
    {Op::Normalize,    "normalize",     1, Result,    std450(GLSLstd450Normalize), inherited},
    {Op::Reflect,      "reflect",       2, Result,    std450(GLSLstd450Reflect), inherited},
    {Op::Refract,      "refract",       3, Refract,   std450(GLSLstd450Refract), inherited},
    {Op::Mul,          "mul",           2, Unchanged, by_type, inherited},
    {Op::Transpose,    "transpose",     1, Unchanged, core(OpTranspose)},
    {Op::Determinant,  "determinant",   1, Unchanged, std450(GLSLstd450Determinant), inherited},
    {Op::Ddx,          "ddx",           1, Result,    core(OpDPdx), inherited},
    {Op::Ddy,          "ddy",           1, Result,    core(OpDPdy), inherited},
    {Op::Sample,       "sample",        2, Unchanged, by_type, inherited},
    {Op::SampleLevel,  "sample_level",  3, Unchanged, by_type, inherited},
    {Op::SampleBias,   "sample_bias",   3, Unchanged, by_type, inherited},
    {Op::SampleGrad,   "sample_grad",   4, Unchanged, by_type, inherited},
    {Op::Load,         "load",          3, Unchanged, by_type},
    {Op::TextureSize,  "texture_size",  2, Unchanged, by_type},
    {Op::ToHalf,       "to_half",       1, Result,    core(OpCopyObject)},
    {Op::ToFloat,      "to_float",      1, Result,    core(OpCopyObject)},
    {Op::RoundToHalf,  "round_to_half", 1, Result,    core(OpQuantizeToF16)},
    {Op::AtomicAdd,    "atomic_add",    2, Result,    bitwise(OpAtomicIAdd)},
    {Op::AtomicMin,    "atomic_min",    2, Result,    core(OpNop, OpAtomicSMin, OpAtomicUMin)},
    {Op::AtomicMax,    "atomic_max",    2, Result,    core(OpNop, OpAtomicSMax, OpAtomicUMax)},
    {Op::AtomicAnd,    "atomic_and",    2, Result,    bitwise(OpAtomicAnd)},
    {Op::AtomicOr,     "atomic_or",     2, Result,    bitwise(OpAtomicOr)},
    {Op::AtomicXor,    "atomic_xor",    2, Result,    bitwise(OpAtomicXor)},
    {Op::AtomicExchange, "atomic_exchange", 2, Result, bitwise(OpAtomicExchange)},
    {Op::AtomicCompareExchange, "atomic_compare_exchange", 3, Result, bitwise(OpAtomicCompareExchange)},
});
// clang-format on

static_assert(std::ranges::all_of(table,
                                  [](const OpInfo& row) { return &table[static_cast<std::size_t>(row.op)] == &row; }),
              "the table is indexed by Op");

} // namespace

const OpInfo& info(Op op) { return table[static_cast<std::size_t>(op)]; }

std::optional<Op> find_op(std::string_view name) {
    const auto* row = std::ranges::find(table, name, &OpInfo::name);
    return row == table.end() ? std::nullopt : std::optional(row->op);
}

} // namespace vfxgen::ir
