#include "runners/options.hpp"
#include "vfxgen/run/vulkan/device.hpp"

namespace vfxgen::cli {

Command add_devices(CLI::App& app) {
    return {app.add_subcommand("devices", "List the Vulkan devices, the default first"), [] {
                for (const vulkan::DeviceInfo& device : vulkan::list_devices()) {
                    fmt::print("{}: {}, Vulkan {}{}\n", device.name, device.kind, device.version,
                               device.has_geometry_stage ? "" : ", no geometry stage");
                }
                return ExitStatus::Success;
            }};
}

} // namespace vfxgen::cli
