// A Vulkan layer that makes the real driver look like a weaker or a failing one. $WEAK_DEVICE says how.
#include <vulkan/vk_layer.h>

#include <atomic>
#include <cstdlib>
#include <string_view>

namespace {

/// A layer is called through plain functions, and the tests open one device.
struct Next {
    PFN_vkGetInstanceProcAddr instance_address = nullptr;
    PFN_vkGetDeviceProcAddr device_address = nullptr;
    PFN_vkGetPhysicalDeviceProperties properties = nullptr;
    PFN_vkGetPhysicalDeviceFormatProperties format_properties = nullptr;
    PFN_vkCreateDevice create_device = nullptr;
    PFN_vkQueueSubmit submit = nullptr;
    std::atomic<int> submissions = 0;
};

Next& next() {
    static Next functions;
    return functions;
}

bool has_weakness(std::string_view weakness) {
    const char* given = std::getenv("WEAK_DEVICE");
    return given != nullptr && given == weakness;
}

/// The loader's note of what comes after this layer, which the layer must advance.
template <class Info> auto take_link(const void* chain, VkStructureType type) {
    auto* info = const_cast<Info*>(static_cast<const Info*>(chain));
    while (info->sType != type || info->function != VK_LAYER_LINK_INFO) {
        const void* next = info->pNext;
        info = const_cast<Info*>(static_cast<const Info*>(next));
    }
    auto* link = info->u.pLayerInfo;
    info->u.pLayerInfo = link->pNext;
    return link;
}

template <class Function> void find(Function& function, VkInstance instance, const char* name) {
    function = reinterpret_cast<Function>(next().instance_address(instance, name));
}

VkResult create_instance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                         VkInstance* instance) {
    next().instance_address =
        take_link<VkLayerInstanceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO)
            ->pfnNextGetInstanceProcAddr;
    PFN_vkCreateInstance create = nullptr;
    find(create, VK_NULL_HANDLE, "vkCreateInstance");
    const VkResult result = create(info, allocator, instance);
    if (result == VK_SUCCESS) {
        find(next().properties, *instance, "vkGetPhysicalDeviceProperties");
        find(next().format_properties, *instance, "vkGetPhysicalDeviceFormatProperties");
        find(next().create_device, *instance, "vkCreateDevice");
    }
    return result;
}

VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                       const VkAllocationCallbacks* allocator, VkDevice* device) {
    next().device_address = take_link<VkLayerDeviceCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO)
                                ->pfnNextGetDeviceProcAddr;
    const VkResult result = next().create_device(physical, info, allocator, device);
    if (result == VK_SUCCESS) {
        next().submit = reinterpret_cast<PFN_vkQueueSubmit>(next().device_address(*device, "vkQueueSubmit"));
    }
    return result;
}

void get_properties(VkPhysicalDevice physical, VkPhysicalDeviceProperties* properties) {
    next().properties(physical, properties);
    if (has_weakness("small_buffers")) {
        properties->limits.maxStorageBufferRange = 8192;
    }
    if (has_weakness("coarse_texels")) {
        properties->limits.subTexelPrecisionBits = 4;
    }
}

void get_format_properties(VkPhysicalDevice physical, VkFormat format, VkFormatProperties* properties) {
    next().format_properties(physical, format, properties);
    if (has_weakness("no_float_filter") && format == VK_FORMAT_R32G32B32A32_SFLOAT) {
        properties->optimalTilingFeatures &= ~VkFormatFeatureFlags{VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT};
    }
}

VkResult submit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* infos, VkFence fence) {
    const bool is_lost = has_weakness("lost_after_one") && ++next().submissions > 1;
    return is_lost ? VK_ERROR_DEVICE_LOST : next().submit(queue, count, infos, fence);
}

PFN_vkVoidFunction device_address(VkDevice device, const char* name) {
    return std::string_view(name) == "vkQueueSubmit" ? reinterpret_cast<PFN_vkVoidFunction>(submit)
                                                     : next().device_address(device, name);
}

PFN_vkVoidFunction instance_address(VkInstance instance, const char* name) {
    const auto own = [](auto* function) { return reinterpret_cast<PFN_vkVoidFunction>(function); };
    for (const auto& [known, function] :
         {std::pair<std::string_view, PFN_vkVoidFunction>("vkCreateInstance", own(create_instance)),
          {"vkCreateDevice", own(create_device)},
          {"vkGetPhysicalDeviceProperties", own(get_properties)},
          {"vkGetPhysicalDeviceFormatProperties", own(get_format_properties)}}) {
        if (known == name) {
            return function;
        }
    }
    return next().instance_address(instance, name);
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): the loader's
// name.
extern "C" VkResult vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface* interface) {
    interface->loaderLayerInterfaceVersion = 2;
    interface->pfnGetInstanceProcAddr = instance_address;
    interface->pfnGetDeviceProcAddr = device_address;
    interface->pfnGetPhysicalDeviceProcAddr = nullptr;
    return VK_SUCCESS;
}
