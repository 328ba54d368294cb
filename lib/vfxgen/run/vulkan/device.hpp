// Runs SPIR-V on Vulkan.
//
// Nothing outside this folder sees Vulkan's headers, which are slow to compile, and the loader is opened at run time,
// so that `gen` works without it. Each run waits for its results; every binding is in set 0.
#pragma once

#include "vfxgen/run/gpu/binding.hpp"
#include "vfxgen/support/error.hpp"

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace vfxgen::vulkan {

using gpu::Binding;
using gpu::Words;

struct DeviceInfo {
    std::string name;
    std::string kind;
    std::string version;
    bool has_geometry_stage = false;
    /// Mesa 22's lavapipe overwrites what a loop left in a lane while the lanes beside it go on looping.
    std::uint32_t coupled_lanes = 1;
    bool has_clip_control = false; ///< Can clip depth from -1 to 1.
    /// The bits that it keeps of a position between texels, and between mip levels.
    std::uint32_t texel_bits = 8;
    std::uint32_t level_bits = 8;
    bool has_fragment_stores = true;
    std::uint32_t max_buffer_bytes = UINT32_MAX;
};

/// A failure of the device, not of the work.
class DeviceError : public Error {
public:
    explicit DeviceError(const std::string& reason)
        : Error(ExitStatus::Environment, "error: " + reason), reason_(reason) {}
    const std::string& reason() const { return reason_; }

private:
    std::string reason_;
};

/// The work passes a limit of the device, or needs a format or feature that it lacks. Other work can still run.
struct BeyondDevice : DeviceError {
    using DeviceError::DeviceError;
};

/// Nothing more can run.
struct DeviceLost : DeviceError {
    using DeviceError::DeviceError;
};

/// Best first. Having none is an Error that says what to install.
std::vector<DeviceInfo> list_devices();

class Context;

/// May be shared between threads. With VFXGEN_VALIDATE=1 any message of the validation layer is an error.
class Device {
public:
    /// The first device whose name contains `name`. An empty name means $VFXGEN_DEVICE, or else the best.
    explicit Device(const std::string& name = "", OnStuck on_stuck = {});

    const DeviceInfo& info() const;
    Context& context() const { return *context_; }

private:
    std::shared_ptr<Context> context_;
};

/// A compute shader. Every dispatch has the same bindings.
class Kernel {
public:
    Kernel(Device device, Words code);
    void dispatch(std::vector<Binding>& bindings, std::uint32_t groups, std::uint32_t first_group = 0);

private:
    struct Pipeline;

    void submit(std::vector<Binding>& bindings, std::uint32_t groups, std::uint32_t first_group);

    Device device_;
    Words code_;
    std::shared_ptr<Pipeline> pipeline_;
};

/// Compute shaders whose buffers stay on the device from one dispatch to the next.
class Kernels {
public:
    /// A binding is known by its position.
    Kernels(const Device& device, const std::vector<Words>& codes, const std::vector<Binding>& bindings);

    void write(std::size_t binding, const Words& words);
    /// Valid until the next dispatch.
    std::span<const std::uint32_t> read(std::size_t binding) const;
    /// Runs the kernel `passes` times. The first word of the last binding counts them.
    void dispatch(std::size_t kernel, std::uint32_t groups, std::uint32_t passes);

private:
    struct State;
    std::shared_ptr<State> state_;
};

} // namespace vfxgen::vulkan
