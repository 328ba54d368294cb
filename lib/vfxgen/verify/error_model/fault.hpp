#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::error_model {

/// A reason why GPUs need not agree at all.
enum class Problem : std::uint8_t {
    None,
    // These spoil one value, which matters only if it is used.
    Overflow,
    HalfOverflow,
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
    NoDirection,
    // These would crash or hang the source, so nothing may run it.
    IntegerDivision,
    IndexRange,
    TexelRange,
    LevelRange,
    Race,
    MissingBarrier,
    UnsetShared,
    EndlessLoop,
};

struct Fault {
    Problem problem = Problem::None;
    ir::Op op = ir::Op::Add;
    ir::Location at{}; ///< In the user's code, if that is on the way.
    double first = 0;  ///< The operands, or an index and the number of elements.
    double second = 0;

    /// It arose within a function that has VFX_ACCEPT.
    bool is_in_accepted = false;
    /// Its value steered code that can crash or hang.
    bool has_steered = false;

    bool stops() const { return problem >= Problem::IntegerDivision; }
    /// Nothing may run the input.
    bool is_hazard() const { return stops() || has_steered; }
    bool is_accepted() const { return is_in_accepted && !is_hazard(); }
    bool is_worse_than(const Fault& other) const {
        return std::pair(is_hazard(), !is_accepted()) > std::pair(other.is_hazard(), !other.is_accepted());
    }
    std::string description() const;
    std::string remedy() const;
};

/// Keeps the first of the worst kind.
inline void keep_worse(std::optional<Fault>& kept, const std::optional<Fault>& found) {
    if (found && (!kept || found->is_worse_than(*kept))) {
        kept = found;
    }
}

/// Passes of all loops in one call. lavapipe silently ends loops a little later.
inline constexpr std::size_t max_loop_passes = 50'000;

} // namespace vfxgen::error_model
