#include "vfxgen/verify/error_model/fault.hpp"

#include <fmt/core.h>

namespace vfxgen::error_model {

std::string Fault::description() const {
    const ir::OpInfo& row = ir::info(op);
    const std::string_view name = row.symbol.empty() ? row.name : row.symbol;
    switch (problem) {
    case Problem::Overflow:
        return op == ir::Op::Tanh ? "GPUs may compute tanh from exp, which is too large for a float here"
                                  : fmt::format("the result of '{}' is too large for a float", name);
    case Problem::HalfOverflow: return fmt::format("{:g} is too large for a half, which ends at 65504", first);
    case Problem::NotFinite: return "a value is infinite or NaN, which GPUs need not preserve";
    case Problem::DivisionByZero:
        return op == ir::Op::Normalize ? "normalize of a vector of length 0" : "division by zero";
    case Problem::PowerBase: return fmt::format("pow({:g}, {:g}) is undefined on GPUs", first, second);
    case Problem::NoAngle: return "atan2(0, 0) is undefined on GPUs";
    case Problem::ReversedBounds: return fmt::format("clamp to [{:g}, {:g}] is undefined on GPUs", first, second);
    case Problem::EmptyRamp: return fmt::format("smoothstep from {:g} to {:g} is undefined on GPUs", first, second);
    case Problem::ConversionRange:
        return fmt::format("{:g} does not fit the integer type that it is converted to", first);
    case Problem::ShiftRange: return fmt::format("a shift by {:.0f} is undefined", second);
    case Problem::IntegerDivision:
        return second == 0 ? "integer division by zero" : "the least int divided by -1 overflows";
    case Problem::IndexRange: return fmt::format("index {:.0f} is out of bounds for {:.0f} elements", first, second);
    case Problem::NoDirection: return "a cube is read with a direction of length 0";
    case Problem::TexelRange:
        return fmt::format("texel {:.0f} is out of bounds for a side of {:.0f}, where GPUs load different values",
                           first, second);
    case Problem::LevelRange:
        return fmt::format("level {:.0f} is out of bounds for a texture with {:.0f}", first, second);
    case Problem::Race: return "one thread writes a part of a buffer that another reads or writes";
    case Problem::MissingBarrier:
        return "one thread writes shared memory that another reads or writes, with no barrier between";
    case Problem::UnsetShared: return "this reads shared memory that no thread has written";
    case Problem::EndlessLoop:
        return fmt::format("this loop does not end within the limit of {} passes for one call", max_loop_passes);
    default: return fmt::format("{}({:.9g}) is undefined on GPUs", name, first);
    }
}

std::string Fault::remedy() const {
    const auto or_range = [](std::string_view change) {
        return fmt::format("{}, or rule the input out with VFX_RANGE", change);
    };
    switch (problem) {
    case Problem::Overflow:
        return or_range(op == ir::Op::Tanh ? "use tanh(clamp(x, -10.0f, 10.0f))" : "limit the operands with min");
    case Problem::HalfOverflow: return or_range("keep this value in a float");
    case Problem::NotFinite: return or_range("use a large finite number");
    case Problem::DivisionByZero:
        return op == ir::Op::Normalize ? "test the length first, or rule the input out with VFX_UNIT or VFX_RANGE"
                                       : or_range("test the divisor first");
    case Problem::NegativeRoot: return or_range("use max(x, 0.0f)");
    case Problem::NonPositive: return or_range("use max(x, 1e-30f)");
    case Problem::PowerBase: return or_range("multiply for a whole power, keep the base above 0 with abs or max");
    case Problem::BeyondOne: return "use clamp(x, -1.0f, 1.0f)";
    case Problem::NoAngle: return or_range("choose an angle for the origin yourself");
    case Problem::ReversedBounds: return or_range("put the lower bound first");
    case Problem::EmptyRamp: return or_range("keep the first edge below the second, as in 1 - smoothstep(lo, hi, x)");
    case Problem::ConversionRange: return or_range("clamp it first");
    case Problem::ShiftRange: return or_range("mask the count with & 31");
    case Problem::IntegerDivision: return or_range("test the divisor first");
    case Problem::IndexRange: return or_range("clamp the index");
    case Problem::NoDirection:
        return "choose a direction yourself with normalize_or, or rule the input out with VFX_UNIT";
    case Problem::TexelRange: return or_range("clamp the texel to between 0 and size() - 1");
    case Problem::LevelRange: return or_range("use a level that the texture has");
    case Problem::Race: return "give each thread its own elements, and read the rest from another buffer";
    case Problem::MissingBarrier: return "put a barrier() between the two, or use atomics";
    case Problem::UnsetShared: return "let the group fill it first, and then call barrier()";
    default: return "give the loop a fixed greatest count";
    }
}

} // namespace vfxgen::error_model
