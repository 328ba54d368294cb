// Shaders copy each reference argument in and out, which is wrong if two of them reach one object, as in
// `swap(a[i], a[j])`. Such a call goes to a copy of the callee that takes the object once: `swap(a, i, j)`.
// So does one that changes a part of a buffer, where the copy would overwrite what other threads wrote beside it.
#pragma once

#include "vfxgen/ir/module.hpp"

#include <map>

namespace vfxgen::frontend {

/// The selection of a field, an element or components.
struct Step {
    ir::ExprKind kind = ir::ExprKind::Member;
    ir::Type result{};
    ir::Type index_type{};
    std::optional<ir::Word> index{}; ///< Without one, the index is a parameter.

    auto operator<=>(const Step&) const = default;
};

/// Where an argument lies within an object that other arguments reach too.
struct Overlap {
    std::size_t first_argument = 0; ///< The one in whose place the object is passed.
    ir::Type whole{};
    std::vector<Step> path{};

    auto operator<=>(const Overlap&) const = default;
};

/// By the argument's position, with each capture of a lambda counted as an argument.
using Overlaps = std::map<std::size_t, Overlap>;

/// `is_shared` says which arguments of the call are references to variables.
Overlaps find_overlaps(const ir::Module& module, const ir::Expr& call, const std::vector<bool>& is_shared);

/// The arguments for the copy of the callee.
std::vector<ir::Expr> merge_arguments(std::vector<ir::Expr> arguments, const Overlaps& overlaps);

/// The callee's side: the part of `whole` that the parameter `name` means. Adds a parameter for each open index.
ir::Expr follow_path(ir::Function& callee, const std::string& name, ir::Expr whole, const std::vector<Step>& path);

} // namespace vfxgen::frontend
