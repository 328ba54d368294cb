// The language counts pixel rows from the top of the picture. This is what depends on that.
#pragma once

#include "vfxgen/pipeline/pipeline.hpp"

namespace vfxgen::pipeline {

/// A place where the fragment stage may tell which way rows run: it reads its pixel's y, takes a `ddy`, or reads the
/// scene's depth or colour.
std::optional<ir::Location> find_use_of_rows(const ir::Module& module, const Pipeline& pipeline);

/// For a fragment entry on an API whose rows run up: negates each `ddy`, and turns v over for the scene's depth or
/// colour.
void turn_rows(ir::Module& entry, const Pipeline& pipeline);

} // namespace vfxgen::pipeline
