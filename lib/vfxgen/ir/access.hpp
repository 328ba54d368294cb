// Which parts of which variables a piece of code reads and writes.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// A part of a local variable.
struct Region {
    std::uint32_t variable = 0;
    std::vector<std::int64_t> path{}; ///< Field or element numbers; -1 stands for any.
};

struct Accesses {
    std::vector<Region> reads;
    std::vector<Region> writes;

    void add_value(const Expr& expr);
    /// Adds only what finding the place reads: its indices.
    void add_address(const Expr& place);
    void add_block(const Module& module, const Block& block);
    void add_statement(const Module& module, const Stmt& stmt);
};

std::optional<Region> region_of(const Expr& place);

/// Each write to a local other than its declaration. `functions` are those that the block's calls index.
std::vector<Region> later_writes(const std::vector<Function>& functions, const Block& block);

/// A variable in which a region of `a` may overlap one of `b`.
std::optional<std::uint32_t> find_overlap(const std::vector<Region>& a, const std::vector<Region>& b);

} // namespace vfxgen::ir
