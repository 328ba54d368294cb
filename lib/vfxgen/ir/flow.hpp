// Builds the IR's restricted loops and switches from C's.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// Whether control can reach the end of the block.
bool falls_off(const Block& block);

/// The number of statements and expressions.
std::size_t size_of(const Block& block);

/// A loop whose `step` runs after each pass, also one that ends in `continue`. The step may hold any statement.
Stmt make_loop(std::optional<Expr> condition, Block body, Block step, Location at);

struct Case {
    std::vector<Word> labels{};
    bool is_default = false;
    Block body{};
};

/// A switch whose cases may fall through or continue a loop. FXC accepts neither, so the statements returned do
/// neither.
Block make_switch(Function& function, Expr selector, std::vector<Case> cases, Location at);

} // namespace vfxgen::ir
