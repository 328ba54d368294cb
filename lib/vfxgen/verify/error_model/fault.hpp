#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::error_model {

/// A reason why GPUs need not agree at all.
enum class Problem : std::uint8_t {
    None,
    // These spoil one value, which matters only if it is used.
    Overflow,
    NotFinite,
    DivisionByZero,
    NegativeRoot,
    NonPositive,
    PowerBase,
    BeyondOne,
    NoAngle,
    ReversedBounds,
    EmptyRamp,
    ConversionRange,
    ShiftRange,
    // These would crash or hang the source, so nothing may run it.
    IntegerDivision,
    IndexRange,
    Race,
    EndlessLoop,
};

struct Fault {
    Problem problem = Problem::None;
    ir::Op op = ir::Op::Add;
    ir::Location at{}; ///< In the user's code, if that is on the way.
    double first = 0;  ///< The operands, or an index and the number of elements.
    double second = 0;

    bool stops() const { return problem >= Problem::IntegerDivision; }
    std::string description() const;
    std::string remedy() const;
};

/// Passes of all loops in one call. lavapipe silently ends loops a little later.
inline constexpr std::size_t max_loop_passes = 50'000;

} // namespace vfxgen::error_model
