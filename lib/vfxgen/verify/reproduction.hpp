#pragma once

#include "vfxgen/verify/verify.hpp"

namespace vfxgen::verify {

/// The shell command that repeats one check of `request` on `file`. `selection` is the flags that pick it.
std::string reproduction(const Request& request, const std::string& file, const std::vector<std::string>& selection,
                         const std::string& device);

} // namespace vfxgen::verify
