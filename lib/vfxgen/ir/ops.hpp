// The one table of operators and intrinsics.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace vfxgen::ir {

// clang-format off
enum class Op : std::uint8_t {
    Add, Subtract, Multiply, Divide, Remainder, Negate,
    BitAnd, BitOr, BitXor, BitNot, ShiftLeft, ShiftRight, CountBits, ReverseBits,
    Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Both, Either, LogicalNot, Any, All, Select,
    Convert, BitCast, IsNan, IsInf,
    Abs, Sign, Min, Max, Clamp, Saturate, Floor, Ceil, Trunc, Round, Frac, Step, Smoothstep, Lerp,
    Sqrt, Rsqrt, Exp, Exp2, Log, Log2, Pow, Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh,
    Dot, Cross, Length, Distance, Normalize, Reflect, Refract, Mul, Transpose, Determinant,
    Ddx, Ddy, Sample, SampleLevel, SampleBias, SampleGrad, Load, TextureSize,
    // The first two are the casts `half(x)` and `float(h)`, which only say how precisely to compute. The last rounds.
    ToHalf, ToFloat, RoundToHalf,
    // The first operand is a place in a buffer or in shared memory.
    AtomicAdd, AtomicMin, AtomicMax, AtomicAnd, AtomicOr, AtomicXor, AtomicExchange, AtomicCompareExchange,
};
// clang-format on

/// What an operation's arguments are converted to before it runs.
enum class Operands : std::uint8_t {
    Result,  ///< The result's type.
    Common,  ///< The type that they promote to together.
    Number,  ///< The same, with bool as int.
    Real,    ///< Float, at their common width.
    Truth,   ///< Bool, at their common width.
    Choice,  ///< A condition, then the result's type.
    Refract, ///< The result's type twice, then a float.
    Unchanged
};

/// A core instruction, or one of GLSL.std.450.
struct SpirvForm {
    bool extended = false;
    std::uint16_t for_float = 0;
    std::uint16_t for_int = 0;
    std::uint16_t for_uint = 0;
    std::uint16_t for_bool = 0;
};

/// The loosest error that Vulkan, Direct3D or Metal allows. Operations defined by a formula inherit theirs from it.
struct Accuracy {
    double ulps = 0;
    double ulps_per_argument = 0; ///< Times |x|.
    double absolute = 0;
    double relative = 0;
};

struct OpInfo {
    Op op;
    std::string_view name; ///< As in VFX_OP, and the C++ function if there is no symbol.
    unsigned arity;
    Operands operands;
    SpirvForm spirv;
    Accuracy accuracy{};
    std::string_view symbol{}; ///< The C++ operator.
    int precedence = 0;        ///< Of the symbol; higher binds tighter.
};

const OpInfo& info(Op op);
std::optional<Op> find_op(std::string_view name);

/// Whether the result depends on the neighbouring pixels.
constexpr bool uses_derivatives(Op op) {
    return op == Op::Ddx || op == Op::Ddy || op == Op::Sample || op == Op::SampleBias;
}
constexpr bool is_atomic(Op op) { return op >= Op::AtomicAdd; }
/// Whether the first operand is a texture.
constexpr bool takes_texture(Op op) { return op >= Op::Sample && op <= Op::TextureSize; }

} // namespace vfxgen::ir
