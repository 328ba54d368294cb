// Binds and draws one target's shaders as that target's own host would.
#pragma once

#include "vfxgen/draw/host.hpp"
#include "vfxgen/run/vulkan/rasteriser.hpp"
#include "vfxgen/targets/target.hpp"
#include <functional>

namespace vfxgen::draw {

class TargetDraw {
public:
    /// `vertex` is the entry that `program.vertex` was read from. Its inputs and the state are added to the program.
    TargetDraw(const vulkan::Device& device, const pipeline::Pipeline& pipeline, const pipeline::Entry& vertex,
               const targets::Target& target, gpu::RasterProgram program);

    /// Draws every triangle.
    void draw(const Inputs& inputs, Packed& packed, gpu::Frame& frame);
    /// Runs the vertex shader on a range of vertices and instances, without indices.
    void draw_range(gpu::Draw range, Packed& packed);

private:
    void submit(gpu::Draw draw, Packed& packed, gpu::Frame& frame);

    const pipeline::Pipeline* pipeline_;
    bool is_pulled_;
    bool has_pixels_;
    pipeline::Api api_;
    vulkan::Rasteriser rasteriser_;
};

/// The written shaders of a whole draw, with or without a geometry shader.
TargetDraw link_stages(const vulkan::Device& device, const pipeline::Pipeline& pipeline, const targets::Target& target,
                       bool pulled, const std::function<Words(const pipeline::Entry&)>& read);

/// Adds the attributes and strides of a vertex entry.
gpu::RasterProgram with_inputs(gpu::RasterProgram program, const pipeline::Pipeline& stages,
                               const pipeline::Entry& vertex, pipeline::Api api);

/// The draw of the pulled form on an API without buffers.
gpu::Draw triangles_as_instances(const pipeline::Pipeline& stages, const Inputs& inputs, const Packed& packed);

/// The bindings of a draw into a picture of this height, as the API's own host would give them to a fragment entry.
std::vector<gpu::Binding> bindings_for_rows(std::vector<gpu::Binding> bindings, const pipeline::Pipeline& pipeline,
                                            pipeline::Api api, std::uint32_t height);

/// Why the target cannot draw the effect in that form on the device, if it cannot. It is an error of the environment
/// if the device is at fault.
std::optional<Error> find_hindrance(const targets::Unit& unit, const targets::Target& target, bool pulled,
                                    const vulkan::DeviceInfo& device);

} // namespace vfxgen::draw
