#pragma once

#include "vfxgen/verify/report.hpp"
#include "vfxgen/verify/routes.hpp"

namespace vfxgen::verify {

struct Sampling {
    std::size_t samples = 10'000;
    std::uint64_t seed = 1;
};

Check check_function(const Routes& routes, std::uint32_t function, const Columns& columns, Sampling sampling,
                     const vulkan::Device& device);

} // namespace vfxgen::verify
