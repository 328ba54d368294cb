#pragma once

#include "vfxgen/run/gpu/draw.hpp"
#include "vfxgen/run/vulkan/device.hpp"

namespace vfxgen::vulkan {

using gpu::Draw;
using gpu::Frame;
using gpu::RasterProgram;
using gpu::VertexInput;

/// Every draw has the same kinds of bindings.
class Rasteriser {
public:
    Rasteriser(Device device, RasterProgram program);

    /// Draws over what the frame holds.
    void draw(const Draw& draw, std::vector<Binding>& bindings, Frame& frame);

private:
    struct Pipeline;

    void submit(const Draw& draw, std::vector<Binding>& bindings, Frame& frame);

    Device device_;
    RasterProgram program_;
    std::shared_ptr<Pipeline> pipeline_;
};

} // namespace vfxgen::vulkan
