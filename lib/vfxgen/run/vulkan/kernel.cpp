#include "vfxgen/run/vulkan/bindings.hpp"
#include "vfxgen/run/vulkan/limits.hpp"
#include <algorithm>

namespace vfxgen::vulkan {

namespace {

vk::raii::Pipeline compute_pipeline(Context& context, const Words& code, const Layout& layout) {
    const vk::raii::ShaderModule shader = context.shader(code);
    return context.device().createComputePipeline(nullptr, {vk::PipelineCreateFlagBits::eDispatchBase,
                                                            {{}, vk::ShaderStageFlagBits::eCompute, *shader, "main"},
                                                            *layout.pipeline});
}

void wait_for_all(const vk::raii::CommandBuffer& commands) {
    const vk::MemoryBarrier barrier(vk::AccessFlagBits::eMemoryWrite,
                                    vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite);
    commands.pipelineBarrier(vk::PipelineStageFlagBits::eAllCommands, vk::PipelineStageFlagBits::eAllCommands, {},
                             barrier, {}, {});
}

} // namespace

struct Kernel::Pipeline {
    Layout layout;
    vk::raii::Pipeline handle{nullptr};
};

Kernel::Kernel(Device device, Words code) : device_(std::move(device)), code_(std::move(code)) {}

void Kernel::dispatch(std::vector<Binding>& bindings, std::uint32_t groups, std::uint32_t first_group) {
    require_room_to_compute(device_.context(), code_, bindings, groups);
    device_.context().guard([&] { submit(bindings, groups, first_group); });
}

void Kernel::submit(std::vector<Binding>& bindings, std::uint32_t groups, std::uint32_t first_group) {
    Context& context = device_.context();
    if (!pipeline_) {
        Pipeline made{Layout(context, bindings)};
        made.handle = compute_pipeline(context, code_, made.layout);
        pipeline_ = std::make_shared<Pipeline>(std::move(made));
    }
    const BoundResources resources(context, pipeline_->layout, bindings);
    context.run([&](const vk::raii::CommandBuffer& commands) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_->handle);
        resources.bind(commands, vk::PipelineBindPoint::eCompute);
        commands.dispatchBase(first_group, 0, 0, groups, 1, 1);
    });
    resources.read_back(bindings);
}

struct Kernels::State {
    Device device;
    std::size_t counter;
    Layout layout;
    BoundResources resources;
    std::vector<vk::raii::Pipeline> pipelines;

    State(Device own, const std::vector<Binding>& bindings)
        : device(std::move(own)), counter(bindings.size() - 1), layout(device.context(), bindings),
          resources(device.context(), layout, bindings) {}
};

Kernels::Kernels(const Device& device, const std::vector<Words>& codes, const std::vector<Binding>& bindings) {
    Context& context = device.context();
    for (const Words& code : codes) {
        require_room_to_compute(context, code, bindings, 1);
    }
    context.guard([&] {
        state_ = std::make_shared<State>(device, bindings);
        for (const Words& code : codes) {
            state_->pipelines.push_back(compute_pipeline(context, code, state_->layout));
        }
    });
}

void Kernels::write(std::size_t binding, const Words& words) {
    std::ranges::copy(words, state_->resources.memory(binding).words().begin());
}

std::span<const std::uint32_t> Kernels::read(std::size_t binding) const {
    return state_->resources.memory(binding).words();
}

void Kernels::dispatch(std::size_t kernel, std::uint32_t groups, std::uint32_t passes) {
    const auto record = [&](const vk::raii::CommandBuffer& commands) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *state_->pipelines[kernel]);
        state_->resources.bind(commands, vk::PipelineBindPoint::eCompute);
        for (std::uint32_t pass = 0; pass < passes; ++pass) {
            wait_for_all(commands);
            commands.updateBuffer<std::uint32_t>(state_->resources.memory(state_->counter).handle(), 0, pass);
            wait_for_all(commands);
            commands.dispatch(groups, 1, 1);
        }
    };
    Context& context = state_->device.context();
    context.guard([&] { context.run(record); });
}

} // namespace vfxgen::vulkan
