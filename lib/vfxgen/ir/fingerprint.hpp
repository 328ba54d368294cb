// Tells whether two files mean the same by a struct or function.
#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::ir {

/// Hashes that cover a definition and all that it depends on. Comments, places and the names that are private to a
/// file play no part.
struct Fingerprints {
    std::vector<std::uint32_t> structs;
    std::vector<std::uint32_t> functions;
};

Fingerprints fingerprints_of(const Module& module);

} // namespace vfxgen::ir
