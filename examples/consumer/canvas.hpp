// The Vulkan set-up that any engine already has. Nothing here knows about vfxgen.
#pragma once

#include <vulkan/vulkan.h>

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

struct Binding {
    uint32_t slot;
    VkDescriptorType type;
    VkBuffer buffer;
};

struct Bindings {
    VkPipelineLayout layout;
    VkDescriptorSet set;
};

/// Throws unless the call succeeded.
void check(VkResult result);

/// A Vulkan 1.3 device with one picture to draw into. It owns all that it creates.
class Canvas {
  public:
    static constexpr VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
    static constexpr VkExtent2D size = {800, 500};

    Canvas();

    VkDevice device() const { return device_; }

    /// Calls a vkCreate function now, and its vkDestroy function when the canvas goes.
    template <class Info, class Handle>
    Handle create(VkResult (*make)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                  void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), const Info& info) {
        Handle handle{};
        check(make(device_, &info, nullptr, &handle));
        return own(handle, destroy);
    }

    template <class Handle> Handle own(Handle handle, void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)) {
        cleanup_.steps.emplace_back([device = device_, handle, destroy] { destroy(device, handle, nullptr); });
        return handle;
    }

    VkBuffer upload(std::span<const std::byte> bytes, VkBufferUsageFlags usage);

    VkBuffer zeroed(VkDeviceSize bytes, VkBufferUsageFlags usage);
    Bindings bind(const std::vector<Binding>& bindings);
    /// Draws triangles that blend with these factors, and are neither culled nor tested for depth.
    VkPipeline graphics_pipeline(VkPipelineLayout layout, std::span<const uint32_t> vertex,
                                 std::span<const uint32_t> fragment, const VkPipelineVertexInputStateCreateInfo& input,
                                 VkBlendFactor source, VkBlendFactor destination);
    VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits kind, std::span<const uint32_t> code);
    /// Runs the commands that `record` adds, and waits for them.
    void submit(const std::function<void(VkCommandBuffer)>& record);

    /// Clears the picture, runs the commands that `record` adds, and saves the result as a PPM file.
    void draw(const std::function<void(VkCommandBuffer)>& record, const std::string& path);

  private:
    struct Cleanup {
        Cleanup() = default;
        Cleanup(const Cleanup&) = delete;
        Cleanup& operator=(const Cleanup&) = delete;
        ~Cleanup();

        std::vector<std::function<void()>> steps;
    };

    struct MappedBuffer {
        VkBuffer buffer;
        char* bytes;
    };

    VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags properties);
    MappedBuffer make_buffer(VkDeviceSize bytes, VkBufferUsageFlags usage);
    VkImage make_image();

    Cleanup cleanup_;
    VkPhysicalDevice gpu_ = VK_NULL_HANDLE;
    uint32_t queue_family_ = 0;
    VkDevice device_ = VK_NULL_HANDLE;
};
