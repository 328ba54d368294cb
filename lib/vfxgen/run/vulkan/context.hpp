#pragma once

#include "vfxgen/run/vulkan/instance.hpp"
#include "vfxgen/run/vulkan/memory_types.hpp"

#include <atomic>
#include <functional>

namespace vfxgen::vulkan {

/// An open device and its queue.
class Context {
public:
    Context(const std::string& name, OnStuck on_stuck);

    const DeviceInfo& info() const { return info_; }
    const vk::raii::PhysicalDevice& physical() const { return physical_; }
    const vk::raii::Device& device() const { return device_; }

    vk::raii::DeviceMemory allocate(const vk::MemoryRequirements& needs, MemoryUse use) const;
    vk::raii::ShaderModule shader(const Words& code);

    /// Records commands, runs them and waits. Afterwards the host sees all that they wrote.
    void run(const std::function<void(const vk::raii::CommandBuffer&)>& record);
    /// Does the work, and turns the errors that are the device's own into DeviceLost and BeyondDevice.
    void guard(const std::function<void()>& work);
    void throw_if_invalid() { instance_.throw_if_invalid(); }

private:
    Instance instance_;
    vk::raii::PhysicalDevice physical_;
    DeviceInfo info_;
    std::uint32_t family_;
    vk::raii::Device device_;
    std::mutex queue_mutex_;
    OnStuck on_stuck_;
    std::atomic<bool> is_lost_ = false;
};

} // namespace vfxgen::vulkan
