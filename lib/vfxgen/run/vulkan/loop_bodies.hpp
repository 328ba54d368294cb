#pragma once

#include <cstdint>
#include <vector>

namespace vfxgen::vulkan {

/// The same SPIR-V with an empty continue block for each loop whose body leads to its own by one way only.
///
/// SPIRV-Tools' optimiser merges a loop's body into that block. Where lanes are coupled, a lane that has left the loop
/// may then see the block run once more.
std::vector<std::uint32_t> with_empty_continue_blocks(std::vector<std::uint32_t> code);

} // namespace vfxgen::vulkan
