// Which of a device's kinds of memory to ask for. This header needs none of Vulkan's.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace vfxgen::vulkan {

struct MemoryType {
    bool is_on_device = false;
    bool is_mappable = false; ///< Visible to the host, and coherent.
    bool is_cached = false;
};

enum class MemoryUse {
    DeviceOnly,
    Upload,
    ReadBack, ///< A host reads uncached memory many times slower.
};

/// The positions of the types that will do, best first. `allowed` has a bit for each that the resource can be in.
std::vector<std::uint32_t> rank_memory_types(std::span<const MemoryType> types, std::uint32_t allowed, MemoryUse use);

} // namespace vfxgen::vulkan
