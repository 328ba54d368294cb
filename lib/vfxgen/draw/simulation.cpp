#include "vfxgen/draw/simulation.hpp"

namespace vfxgen::draw {
namespace {

class NativeSimulation : public Simulation {
public:
    NativeSimulation(const pipeline::Pipeline& pipeline, const Reference& reference, Inputs first)
        : pipeline_(pipeline), reference_(reference), state_(std::move(first)) {}

    void run(const Inputs& inputs, bool is_start) override {
        for (std::size_t slot = 0; slot < pipeline_.resources.size(); ++slot) {
            if (pipeline_.resources[slot].kind == ir::ResourceKind::Uniform) {
                state_.values[slot] = inputs.values[slot];
            }
        }
        for (const pipeline::StageFunction& stage : pipeline_.computes) {
            if (stage.is_start == is_start) {
                reference_.compute(stage, state_);
            }
        }
    }

    void read(Inputs& inputs) const override { take_state(pipeline_, state_, inputs); }

private:
    const pipeline::Pipeline& pipeline_;
    Reference reference_;
    Inputs state_;
};

std::vector<gpu::Binding> bindings_with_pass(const pipeline::Pipeline& pipeline, const Host& host,
                                             const Inputs& inputs) {
    std::vector<gpu::Binding> bindings = host.pack(inputs).bindings;
    bindings.push_back(pass_binding(pipeline, 0));
    return bindings;
}

class DeviceSimulation : public Simulation {
public:
    DeviceSimulation(const pipeline::Pipeline& pipeline, const Host& host, const vulkan::Device& device,
                     const std::vector<Words>& codes, const Inputs& first)
        : pipeline_(pipeline), host_(host), kernels_(device, codes, bindings_with_pass(pipeline, host, first)) {}

    void run(const Inputs& inputs, bool is_start) override {
        for (std::uint32_t slot = 0; slot < pipeline_.resources.size(); ++slot) {
            if (pipeline_.resources[slot].kind == ir::ResourceKind::Uniform) {
                kernels_.write(slot, host_.pack(slot, inputs).words);
            }
        }
        for (std::size_t i = 0; i < pipeline_.computes.size(); ++i) {
            // The count is read here, not by an indirect dispatch, so that a wrong one is refused and does no harm.
            if (const pipeline::StageFunction& stage = pipeline_.computes[i]; stage.is_start == is_start) {
                kernels_.dispatch(
                    i, stage.count_slot ? groups_in(kernels_.read(*stage.count_slot)) : pipeline_.group_count(stage),
                    stage.repeats);
            }
        }
    }

    void read(Inputs& inputs) const override {
        for (std::uint32_t slot = 0; slot < pipeline_.resources.size(); ++slot) {
            if (pipeline_.resources[slot].is_written) {
                const std::span<const ir::Word> stored = kernels_.read(slot);
                inputs.values[slot] = host_.unpack(slot, {stored.begin(), stored.end()});
            }
        }
    }

private:
    const pipeline::Pipeline& pipeline_;
    const Host& host_;
    vulkan::Kernels kernels_;
};

} // namespace

std::unique_ptr<Simulation> simulate_natively(const pipeline::Pipeline& pipeline, const Reference& reference,
                                              const Inputs& first) {
    return std::make_unique<NativeSimulation>(pipeline, reference, first);
}

std::unique_ptr<Simulation> simulate_on_device(const pipeline::Pipeline& pipeline, const Host& host,
                                               const vulkan::Device& device, const std::vector<Words>& codes,
                                               const Inputs& first) {
    return std::make_unique<DeviceSimulation>(pipeline, host, device, codes, first);
}

gpu::Binding pass_binding(const pipeline::Pipeline& pipeline, std::uint32_t pass) {
    return {ir::ResourceKind::Uniform, pipeline.draw_slot(), {pass, 0, 0, 0}};
}

} // namespace vfxgen::draw
