#pragma once

#include "vfxgen/run/vulkan/context.hpp"

#include <span>

namespace vfxgen::vulkan {

/// A buffer for any use, which the host can read and write.
class HostBuffer {
public:
    HostBuffer(const Context& context, std::span<const std::uint32_t> words, MemoryUse use = MemoryUse::Upload);

    vk::Buffer handle() const { return *buffer_; }
    std::span<std::uint32_t> words() const { return words_; }

private:
    vk::raii::DeviceMemory memory_{nullptr};
    vk::raii::Buffer buffer_{nullptr};
    std::span<std::uint32_t> words_;
};

class Image {
public:
    Image(const Context& context, vk::Format format, vk::Extent2D size, vk::ImageUsageFlags usage);
    /// Room for the texture, not yet filled.
    Image(const Context& context, const gpu::Image& texture);

    vk::Image handle() const { return *image_; }
    vk::ImageView view() const { return *view_; }
    vk::BufferImageCopy region(std::uint32_t level, vk::DeviceSize offset) const;
    void change_layout(const vk::raii::CommandBuffer& commands, vk::ImageLayout from, vk::ImageLayout to) const;

private:
    Image(const Context& context, const vk::ImageCreateInfo& description, vk::ImageViewType view);

    vk::Extent3D size_;
    vk::ImageSubresourceRange range_;
    vk::raii::DeviceMemory memory_{nullptr};
    vk::raii::Image image_{nullptr};
    vk::raii::ImageView view_{nullptr};
};

} // namespace vfxgen::vulkan
