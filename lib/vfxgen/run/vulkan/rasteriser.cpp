#include "vfxgen/run/vulkan/rasteriser.hpp"

#include "vfxgen/run/vulkan/bindings.hpp"
#include "vfxgen/run/vulkan/limits.hpp"
#include "vfxgen/support/error.hpp"

#include <cstring>

namespace vfxgen::vulkan {
namespace {

constexpr vk::Format color_format = vk::Format::eR32G32B32A32Sfloat;
constexpr vk::Format depth_format = vk::Format::eD32Sfloat;
// One layout for drawing and copying.
constexpr vk::ImageLayout general = vk::ImageLayout::eGeneral;

vk::raii::RenderPass make_pass(const Context& context) {
    const auto attachment = [](vk::Format format) {
        return vk::AttachmentDescription({}, format, vk::SampleCountFlagBits::e1, vk::AttachmentLoadOp::eLoad,
                                         vk::AttachmentStoreOp::eStore, vk::AttachmentLoadOp::eDontCare,
                                         vk::AttachmentStoreOp::eDontCare, general, general);
    };
    const std::array attachments{attachment(color_format), attachment(depth_format)};
    const vk::AttachmentReference color(0, general);
    const vk::AttachmentReference depth(1, general);
    const vk::SubpassDescription subpass({}, vk::PipelineBindPoint::eGraphics, {}, color, {}, &depth);
    return context.device().createRenderPass(vk::RenderPassCreateInfo({}, attachments, subpass));
}

vk::raii::Pipeline make_pipeline(Context& context, const RasterProgram& program, const Layout& layout,
                                 vk::RenderPass pass) {
    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    for (const auto& [stage, code] : {std::pair(vk::ShaderStageFlagBits::eVertex, &program.vertex),
                                      {vk::ShaderStageFlagBits::eGeometry, &program.geometry},
                                      {vk::ShaderStageFlagBits::eFragment, &program.fragment}}) {
        if (!code->empty()) {
            stages.push_back({{}, stage, *modules.emplace_back(context.shader(*code)), "main"});
        }
    }
    std::vector<vk::VertexInputAttributeDescription> attributes;
    for (const VertexInput& input : program.inputs) {
        constexpr std::array formats{vk::Format::eR32Sfloat, vk::Format::eR32G32Sfloat, vk::Format::eR32G32B32Sfloat,
                                     color_format};
        attributes.emplace_back(static_cast<std::uint32_t>(attributes.size()), input.per_instance ? 1 : 0,
                                input.is_uint ? vk::Format::eR32Uint : formats[input.components - 1], input.offset);
    }
    const std::array buffers{
        vk::VertexInputBindingDescription(0, program.vertex_stride, vk::VertexInputRate::eVertex),
        vk::VertexInputBindingDescription(1, program.instance_stride, vk::VertexInputRate::eInstance)};
    const vk::PipelineVertexInputStateCreateInfo input({}, buffers, attributes);
    const vk::PipelineInputAssemblyStateCreateInfo assembly({}, vk::PrimitiveTopology::eTriangleList);
    const vk::PipelineViewportDepthClipControlCreateInfoEXT minus_one(VK_TRUE);
    const vk::PipelineViewportStateCreateInfo viewport({}, 1, nullptr, 1, nullptr,
                                                       program.conventions.clip_minus_one ? &minus_one : nullptr);

    const ir::RenderState state = ir::under(program.conventions, program.state);
    vk::PipelineRasterizationStateCreateInfo raster(
        {}, VK_FALSE, program.fragment.empty() ? VK_TRUE : VK_FALSE, vk::PolygonMode::eFill,
        static_cast<vk::CullModeFlagBits>(state.cull), vk::FrontFace::eClockwise);
    raster.lineWidth = 1;
    const vk::PipelineMultisampleStateCreateInfo samples;
    const vk::PipelineDepthStencilStateCreateInfo depth({}, VK_TRUE, state.depth_write ? VK_TRUE : VK_FALSE,
                                                        static_cast<vk::CompareOp>(state.depth_test));
    const auto source = static_cast<vk::BlendFactor>(state.source);
    const auto destination = static_cast<vk::BlendFactor>(state.destination);
    const vk::PipelineColorBlendAttachmentState target(state.blends() ? VK_TRUE : VK_FALSE, source, destination,
                                                       vk::BlendOp::eAdd, source, destination, vk::BlendOp::eAdd,
                                                       vk::ColorComponentFlags(15));
    const vk::PipelineColorBlendStateCreateInfo blend({}, VK_FALSE, vk::LogicOp::eCopy, target);
    const std::array changing{vk::DynamicState::eViewport, vk::DynamicState::eScissor};
    const vk::PipelineDynamicStateCreateInfo dynamic({}, changing);
    return context.device().createGraphicsPipeline(
        nullptr, vk::GraphicsPipelineCreateInfo({}, stages, &input, &assembly, nullptr, &viewport, &raster, &samples,
                                                &depth, &blend, &dynamic, *layout.pipeline, pass));
}

/// An image that starts and ends as the host's pixels.
template <class Pixel> class Attachment {
public:
    Attachment(const Context& context, std::vector<Pixel>& pixels, vk::Format format, vk::Extent2D size,
               vk::ImageUsageFlags usage)
        : pixels_(pixels), image_(context, format, size, usage),
          buffer_(context, {reinterpret_cast<const std::uint32_t*>(pixels.data()), pixels.size() * sizeof(Pixel) / 4},
                  MemoryUse::ReadBack) {}

    vk::ImageView view() const { return image_.view(); }

    void upload(const vk::raii::CommandBuffer& commands) const {
        image_.change_layout(commands, vk::ImageLayout::eUndefined, general);
        commands.copyBufferToImage(buffer_.handle(), image_.handle(), general, image_.region(0, 0));
        image_.change_layout(commands, general, general);
    }

    void download(const vk::raii::CommandBuffer& commands) const {
        image_.change_layout(commands, general, general);
        commands.copyImageToBuffer(image_.handle(), general, buffer_.handle(), image_.region(0, 0));
    }

    void read_back() { std::memcpy(pixels_.data(), buffer_.words().data(), buffer_.words().size_bytes()); }

private:
    std::vector<Pixel>& pixels_;
    Image image_;
    HostBuffer buffer_;
};

} // namespace

struct Rasteriser::Pipeline {
    Layout layout;
    vk::raii::RenderPass pass;
    vk::raii::Pipeline handle{nullptr};
};

Rasteriser::Rasteriser(Device device, RasterProgram program)
    : device_(std::move(device)), program_(std::move(program)) {
    if (program_.conventions.clip_minus_one && !device_.info().has_clip_control) {
        fail(ExitStatus::Environment, "{} cannot clip depth from -1 to 1; choose another with --device",
             device_.info().name);
    }
}

void Rasteriser::draw(const Draw& draw, std::vector<Binding>& bindings, Frame& frame) {
    require_room_to_draw(device_.context(), program_, bindings, frame);
    device_.context().guard([&] { submit(draw, bindings, frame); });
}

void Rasteriser::submit(const Draw& draw, std::vector<Binding>& bindings, Frame& frame) {
    Context& context = device_.context();
    if (!pipeline_) {
        Pipeline made{Layout(context, bindings), make_pass(context)};
        made.handle = make_pipeline(context, program_, made.layout, *made.pass);
        pipeline_ = std::make_shared<Pipeline>(std::move(made));
    }
    const vk::Extent2D size(frame.width, frame.height);
    Attachment color(context, frame.color, color_format, size, vk::ImageUsageFlagBits::eColorAttachment);
    Attachment depth(context, frame.depth, depth_format, size, vk::ImageUsageFlagBits::eDepthStencilAttachment);
    const std::array views{color.view(), depth.view()};
    const vk::raii::Framebuffer target = context.device().createFramebuffer(
        vk::FramebufferCreateInfo({}, *pipeline_->pass, views, size.width, size.height, 1));
    const BoundResources resources(context, pipeline_->layout, bindings);
    const HostBuffer vertices(context, draw.vertices);
    const HostBuffer instances(context, draw.instances);
    const HostBuffer indices(context, draw.indices);
    const auto width = static_cast<float>(frame.width);
    const auto height = static_cast<float>(frame.height);
    context.run([&](const vk::raii::CommandBuffer& commands) {
        color.upload(commands);
        depth.upload(commands);
        resources.bind(commands, vk::PipelineBindPoint::eGraphics);
        commands.beginRenderPass({*pipeline_->pass, *target, {{}, size}}, vk::SubpassContents::eInline);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_->handle);
        // Vulkan's y points down, unless the viewport or the shader turns it over.
        commands.setViewport(0, program_.conventions.flip_y ? vk::Viewport(0, 0, width, height, 0, 1)
                                                            : vk::Viewport(0, height, width, -height, 0, 1));
        commands.setScissor(0, vk::Rect2D({0, static_cast<std::int32_t>(draw.first_row)},
                                          {size.width, std::min(draw.row_count, size.height - draw.first_row)}));
        commands.bindVertexBuffers(0, {vertices.handle(), instances.handle()}, {0, 0});
        if (draw.indices.empty()) {
            commands.draw(draw.count, draw.instance_count, draw.first_vertex, draw.first_instance);
        } else {
            commands.bindIndexBuffer(indices.handle(), 0, vk::IndexType::eUint32);
            commands.drawIndexed(draw.count, draw.instance_count, 0, 0, draw.first_instance);
        }
        commands.endRenderPass();
        color.download(commands);
        depth.download(commands);
    });
    color.read_back();
    depth.read_back();
    resources.read_back(bindings);
}

} // namespace vfxgen::vulkan
