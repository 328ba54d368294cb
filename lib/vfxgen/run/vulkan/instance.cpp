#include "vfxgen/run/vulkan/instance.hpp"

#include "vfxgen/platform/platform.hpp"
#include "vfxgen/support/error.hpp"

#include <algorithm>
#include <cstdlib>

namespace vfxgen::vulkan {
namespace {

[[noreturn]] void fail_without_driver() {
    fail(ExitStatus::Environment,
         "there is no Vulkan driver; install libvulkan1 and mesa-vulkan-drivers, whose lavapipe needs no GPU");
}

vk::raii::Context open_loader() {
    try {
        return {};
    } catch (const std::runtime_error&) {
        fail_without_driver();
    }
}

/// lavapipe comes before other software drivers because it has every stage.
int rank_of(const vk::raii::PhysicalDevice& device) {
    switch (device.getProperties().deviceType) {
    case vk::PhysicalDeviceType::eDiscreteGpu: return 0;
    case vk::PhysicalDeviceType::eCpu: return device.getFeatures().geometryShader != 0 ? 2 : 3;
    default: return 1;
    }
}

} // namespace

Instance::Instance() : loader_(open_loader()) {
    const bool validates = platform::environment_variable("VFXGEN_VALIDATE") == "1";
    const vk::ApplicationInfo application("vfxgen", 1, nullptr, 0, VK_API_VERSION_1_1);
    const char* layer = "VK_LAYER_KHRONOS_validation";
    const char* extension = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    try {
        instance_ = vk::raii::Instance(loader_, vk::InstanceCreateInfo({}, &application, validates ? 1 : 0, &layer,
                                                                       validates ? 1 : 0, &extension));
    } catch (const vk::LayerNotPresentError&) {
        fail(ExitStatus::Environment,
             "VFXGEN_VALIDATE is set and the validation layer is missing; install vulkan-validationlayers");
    } catch (const vk::SystemError&) {
        fail_without_driver();
    }
    if (validates) {
        using Severity = vk::DebugUtilsMessageSeverityFlagBitsEXT;
        messenger_ = instance_.createDebugUtilsMessengerEXT({{},
                                                             Severity::eWarning | Severity::eError,
                                                             vk::DebugUtilsMessageTypeFlagBitsEXT::eValidation,
                                                             record,
                                                             this});
    }
}

VkBool32 Instance::record(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/, VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                          const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
    auto& instance = *static_cast<Instance*>(self);
    const std::scoped_lock lock(instance.mutex_);
    instance.messages_ += std::string("\n") + data->pMessage;
    return VK_FALSE;
}

void Instance::throw_if_invalid() {
    const std::scoped_lock lock(mutex_);
    if (!messages_.empty()) {
        fail(ExitStatus::CheckFailed, "the validation layer objects:{}", std::exchange(messages_, ""));
    }
}

std::vector<vk::raii::PhysicalDevice> Instance::devices() const {
    std::vector<vk::raii::PhysicalDevice> devices;
    try {
        devices = instance_.enumeratePhysicalDevices();
    } catch (const vk::SystemError&) {
        fail_without_driver();
    }
    std::erase_if(devices, [](const vk::raii::PhysicalDevice& device) {
        return device.getProperties().apiVersion < VK_API_VERSION_1_1;
    });
    if (devices.empty()) {
        fail_without_driver();
    }
    std::ranges::sort(devices, {}, [](const vk::raii::PhysicalDevice& device) {
        return std::pair(rank_of(device), describe(device).name);
    });
    return devices;
}

DeviceInfo describe(const vk::raii::PhysicalDevice& device) {
    const vk::PhysicalDeviceProperties properties = device.getProperties();
    const std::string name = properties.deviceName;
    const std::uint32_t lanes =
        device.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceSubgroupProperties>()
            .get<vk::PhysicalDeviceSubgroupProperties>()
            .subgroupSize;
    return {
        name.starts_with("llvmpipe") ? "lavapipe: " + name : name,
        properties.deviceType == vk::PhysicalDeviceType::eCpu ? "software" : "GPU",
        fmt::format("{}.{}", VK_API_VERSION_MAJOR(properties.apiVersion), VK_API_VERSION_MINOR(properties.apiVersion)),
        device.getFeatures().geometryShader != 0,
        name.starts_with("llvmpipe") ? lanes : 1,
        std::ranges::any_of(device.enumerateDeviceExtensionProperties(),
                            [](const vk::ExtensionProperties& each) {
                                return std::string_view(each.extensionName) == VK_EXT_DEPTH_CLIP_CONTROL_EXTENSION_NAME;
                            }),
        properties.limits.subTexelPrecisionBits,
        properties.limits.mipmapPrecisionBits,
        device.getFeatures().fragmentStoresAndAtomics != 0,
        properties.limits.maxStorageBufferRange};
}

std::vector<DeviceInfo> list_devices() {
    const Instance instance;
    std::vector<DeviceInfo> infos;
    std::ranges::transform(instance.devices(), std::back_inserter(infos), describe);
    return infos;
}

} // namespace vfxgen::vulkan
