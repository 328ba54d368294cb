// Says which operation makes GPUs differ widely.
#pragma once

#include "vfxgen/verify/error_model/blame.hpp"
#include "vfxgen/verify/judge.hpp"

namespace vfxgen::verify {

/// For the wide samples of the judge's survey. `subject` must run on `machine`.
std::optional<error_model::Culprit> find_culprit(const Subject& subject, const Judge& judge, const Survey& survey,
                                                 error_model::Machine& machine);

} // namespace vfxgen::verify
