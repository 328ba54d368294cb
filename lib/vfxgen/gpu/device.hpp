// Runs SPIR-V on Vulkan. Nothing outside this folder sees Vulkan's headers.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace vfxgen::gpu {

using Words = std::vector<std::uint32_t>;

struct DeviceInfo {
    std::string name;
    std::string kind;
    std::string version;
    bool has_geometry_stage = false;
    /// Mesa 22's lavapipe overwrites what a loop left in a lane while the lanes beside it go on looping.
    std::uint32_t coupled_lanes = 1;
    bool has_clip_control = false; ///< Can clip depth from -1 to 1.
};

/// Best first. Having none is an Error that says what to install.
std::vector<DeviceInfo> list_devices();

/// What a shader finds at one binding of set 0.
struct Binding {
    enum class Kind : std::uint8_t { Uniform, Storage, Texture };

    Kind kind = Kind::Storage;
    std::uint32_t slot = 0;
    Words words{}; ///< A storage buffer's are updated by the run. A texture's are RGBA floats, level after level.
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t levels = 0;
    bool clamps = false;
    bool is_nearest = false;

    bool operator==(const Binding&) const = default;
};

class Context;

/// May be shared between threads. With VFXGEN_VALIDATE=1 any message of the validation layer is an error.
class Device {
public:
    /// The first device whose name contains `name`. An empty name means $VFXGEN_DEVICE, or else the best.
    explicit Device(const std::string& name = "");

    const DeviceInfo& info() const;
    Context& context() const { return *context_; }

private:
    std::shared_ptr<Context> context_;
};

/// A compute shader. Every dispatch has the same bindings.
class Kernel {
public:
    Kernel(Device device, Words code);
    void dispatch(std::vector<Binding>& bindings, std::uint32_t groups);

private:
    struct Pipeline;

    Device device_;
    Words code_;
    std::shared_ptr<Pipeline> pipeline_;
};

} // namespace vfxgen::gpu
