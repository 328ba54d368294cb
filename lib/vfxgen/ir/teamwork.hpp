// Where a function's threads depend on each other.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// What a function does, itself or through its calls.
struct Teamwork {
    bool has_atomics = false;
    bool has_barriers = false;

    bool any() const { return has_atomics || has_barriers; }
};

/// For each function.
std::vector<Teamwork> teamwork_of(const std::vector<Function>& functions);
/// Of the statement and all inside it. `known` has the functions that it calls.
Teamwork teamwork_of(const Stmt& stmt, const std::vector<Teamwork>& known);

} // namespace vfxgen::ir
