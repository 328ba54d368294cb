#pragma once

#include "vfxgen/verify/error_model/code.hpp"
#include "vfxgen/verify/error_model/fault.hpp"
#include "vfxgen/verify/error_model/noise.hpp"

namespace vfxgen::error_model {

struct Cell {
    double value = 0;
    float terms = 0;          ///< For a sum, the total size of its terms: a compiler may add them in any order.
    std::uint32_t spoilt = 0; ///< 1 + the number of the fault that makes the value meaningless.
    float grain = 0;          ///< For a sum, the lowest bit of any term. If that is coarse, every order is exact.
};

/// Sets `result.value` and `result.terms` for one Compute instruction, and says if an operand is outside its domain.
Problem compute(const Instruction& instruction, const Cell& a, const Cell& b, const Cell& c, Noise& noise,
                Cell& result);

} // namespace vfxgen::error_model
