// Finds the floats of a fragment stage that could be halves.
#pragma once

#include "vfxgen/verify/probe.hpp"
#include "vfxgen/verify/report.hpp"

namespace vfxgen::verify {

/// A note for each variable and varying, in the user's own files, of a set with which the stage stays portable.
std::vector<Finding> suggest_halves(Bench bench);

} // namespace vfxgen::verify
