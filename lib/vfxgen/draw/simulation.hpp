#pragma once

#include "vfxgen/draw/host.hpp"
#include "vfxgen/draw/reference.hpp"
#include "vfxgen/run/vulkan/device.hpp"

#include <memory>

namespace vfxgen::draw {

/// The buffers of an effect from step to step. Each function may throw cpu::Stopped.
class Simulation {
public:
    virtual ~Simulation() = default;

    /// Runs the start stages, or the others, with the uniform blocks of `inputs`.
    virtual void run(const Inputs& inputs, bool is_start) = 0;
    /// Gives `inputs` the buffers as they are now.
    virtual void read(Inputs& inputs) const = 0;
};

std::unique_ptr<Simulation> simulate_natively(const pipeline::Pipeline& pipeline, const Reference& reference,
                                              const Inputs& first);
/// `codes` has the shader of each compute stage.
std::unique_ptr<Simulation> simulate_on_device(const pipeline::Pipeline& pipeline, const Host& host,
                                               const vulkan::Device& device, const std::vector<Words>& codes,
                                               const Inputs& first);

/// The block that tells a stage its pass.
gpu::Binding pass_binding(const pipeline::Pipeline& pipeline, std::uint32_t pass);

} // namespace vfxgen::draw
