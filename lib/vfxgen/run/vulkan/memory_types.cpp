#include "vfxgen/run/vulkan/memory_types.hpp"

#include <algorithm>
#include <tuple>

namespace vfxgen::vulkan {

std::vector<std::uint32_t> rank_memory_types(std::span<const MemoryType> types, std::uint32_t allowed, MemoryUse use) {
    std::vector<std::uint32_t> ranked;
    for (std::uint32_t i = 0; i < types.size(); ++i) {
        if (((allowed >> i) & 1U) != 0 && (use == MemoryUse::DeviceOnly || types[i].is_mappable)) {
            ranked.push_back(i);
        }
    }
    // Among equals, a driver lists the faster first.
    std::ranges::sort(ranked, {}, [&](std::uint32_t i) {
        return std::tuple(use == MemoryUse::ReadBack && !types[i].is_cached, !types[i].is_on_device, i);
    });
    return ranked;
}

} // namespace vfxgen::vulkan
