#include "vfxgen/run/vulkan/memory.hpp"

#include <algorithm>

namespace vfxgen::vulkan {

HostBuffer::HostBuffer(const Context& context, std::span<const std::uint32_t> words, MemoryUse use) {
    using Usage = vk::BufferUsageFlagBits;
    const vk::DeviceSize size = std::max<vk::DeviceSize>(words.size_bytes(), 16);
    buffer_ = context.device().createBuffer({{},
                                             size,
                                             Usage::eStorageBuffer | Usage::eUniformBuffer | Usage::eVertexBuffer |
                                                 Usage::eIndexBuffer | Usage::eTransferSrc | Usage::eTransferDst});
    memory_ = context.allocate(buffer_.getMemoryRequirements(), use);
    buffer_.bindMemory(*memory_, 0);
    words_ = {static_cast<std::uint32_t*>(memory_.mapMemory(0, size)), words.size()};
    std::ranges::copy(words, words_.begin());
}

Image::Image(const Context& context, vk::Format format, vk::Extent2D size, std::uint32_t levels,
             vk::ImageUsageFlags usage)
    : size_(size),
      range_(format == vk::Format::eD32Sfloat ? vk::ImageAspectFlagBits::eDepth : vk::ImageAspectFlagBits::eColor, 0,
             levels, 0, 1) {
    image_ = context.device().createImage(
        {{},
         vk::ImageType::e2D,
         format,
         vk::Extent3D(size, 1),
         levels,
         1,
         vk::SampleCountFlagBits::e1,
         vk::ImageTiling::eOptimal,
         usage | vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst});
    memory_ = context.allocate(image_.getMemoryRequirements(), MemoryUse::DeviceOnly);
    image_.bindMemory(*memory_, 0);
    view_ = context.device().createImageView({{}, *image_, vk::ImageViewType::e2D, format, {}, range_});
}

vk::BufferImageCopy Image::region(std::uint32_t level, vk::DeviceSize offset) const {
    return {offset, 0,
            0,      {range_.aspectMask, level, 0, 1},
            {},     {std::max(size_.width >> level, 1U), std::max(size_.height >> level, 1U), 1}};
}

void Image::change_layout(const vk::raii::CommandBuffer& commands, vk::ImageLayout from, vk::ImageLayout to) const {
    const vk::ImageMemoryBarrier barrier(vk::AccessFlagBits::eMemoryWrite,
                                         vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite, from, to,
                                         VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, *image_, range_);
    commands.pipelineBarrier(vk::PipelineStageFlagBits::eAllCommands, vk::PipelineStageFlagBits::eAllCommands, {}, {},
                             {}, barrier);
}

} // namespace vfxgen::vulkan
