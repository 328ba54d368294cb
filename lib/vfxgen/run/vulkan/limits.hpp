// Holds work against what the device offers, since a driver may take what is beyond it and compute anything.
// Each function throws BeyondDevice.
#pragma once

#include "vfxgen/run/gpu/draw.hpp"
#include "vfxgen/run/vulkan/context.hpp"

namespace vfxgen::vulkan {

void require_room_to_compute(const Context& context, const Words& code, const std::vector<Binding>& bindings,
                             std::uint32_t groups);

void require_room_to_draw(const Context& context, const gpu::RasterProgram& program,
                          const std::vector<Binding>& bindings, const gpu::Frame& frame);

} // namespace vfxgen::vulkan
