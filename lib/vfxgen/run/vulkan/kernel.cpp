#include "vfxgen/run/vulkan/bindings.hpp"
#include "vfxgen/run/vulkan/limits.hpp"

namespace vfxgen::vulkan {

struct Kernel::Pipeline {
    Layout layout;
    vk::raii::Pipeline handle{nullptr};
};

Kernel::Kernel(Device device, Words code) : device_(std::move(device)), code_(std::move(code)) {}

void Kernel::dispatch(std::vector<Binding>& bindings, std::uint32_t groups) {
    require_room_to_compute(device_.context(), code_, bindings, groups);
    device_.context().guard([&] { submit(bindings, groups); });
}

void Kernel::submit(std::vector<Binding>& bindings, std::uint32_t groups) {
    Context& context = device_.context();
    if (!pipeline_) {
        const vk::raii::ShaderModule shader = context.shader(code_);
        Pipeline made{Layout(context, bindings)};
        made.handle = context.device().createComputePipeline(
            nullptr, {{}, {{}, vk::ShaderStageFlagBits::eCompute, *shader, "main"}, *made.layout.pipeline});
        pipeline_ = std::make_shared<Pipeline>(std::move(made));
    }
    const BoundResources resources(context, pipeline_->layout, bindings);
    context.run([&](const vk::raii::CommandBuffer& commands) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_->handle);
        resources.bind(commands, vk::PipelineBindPoint::eCompute);
        commands.dispatch(groups, 1, 1);
    });
    resources.read_back(bindings);
}

} // namespace vfxgen::vulkan
