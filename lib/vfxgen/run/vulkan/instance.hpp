#pragma once

#include "vfxgen/run/vulkan/device.hpp"
#include "vfxgen/run/vulkan/vulkan.hpp"

#include <mutex>

namespace vfxgen::vulkan {

/// The Vulkan loader and what it offers.
class Instance {
public:
    Instance();

    /// Those with Vulkan 1.1, best first.
    std::vector<vk::raii::PhysicalDevice> devices() const;
    /// Throws what the validation layer has said since the last call.
    void throw_if_invalid();

private:
    static VkBool32 record(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT type,
                           const VkDebugUtilsMessengerCallbackDataEXT* data, void* self);

    std::mutex mutex_;
    std::string messages_;
    vk::raii::Context loader_;
    vk::raii::Instance instance_{nullptr};
    vk::raii::DebugUtilsMessengerEXT messenger_{nullptr};
};

DeviceInfo describe(const vk::raii::PhysicalDevice& device);

} // namespace vfxgen::vulkan
