// Which operations are done in half. The types of the IR do not say: as in GLSL, it follows from the operands.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

inline constexpr double largest_half = 65504;
inline constexpr double least_normal_half = 0x1p-14;

/// An operation takes the greatest of its operands'.
enum class Precision : std::uint8_t {
    Any, ///< A constant that a half can hold, or no float at all.
    Half,
    Full,
};

/// That of the floats in the expression's value.
Precision precision_of(const Module& module, const Function& function, const Expr& expr);

/// That at which an operation takes its floats, which for a comparison is not that of its value.
Precision operand_precision(const Module& module, const Function& function, const Expr& operation);

bool uses_half(const Module& module);
/// In the function, in what it calls, or in the types of their variables.
bool uses_half(const Module& module, std::uint32_t function);

} // namespace vfxgen::ir
