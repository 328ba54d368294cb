// Chooses the inputs of an exported function.
#pragma once

#include "vfxgen/verify/call_samples.hpp"
#include "vfxgen/verify/error_model/domain.hpp"

namespace vfxgen::verify {

/// Gives `samples` that many drawn inputs. Among their edge cases are each parameter at each of its ends, and inputs
/// that were steered to the branches which no other reaches. If those need more room, they come on top.
Subject choose_inputs(CallSamples& samples, const error_model::Domain& domain, std::size_t count, Random random);

} // namespace vfxgen::verify
