#pragma once

#include "vfxgen/draw/host.hpp"
#include "vfxgen/run/cpu/native_module.hpp"
#include "vfxgen/run/readers/written.hpp"
#include "vfxgen/run/vulkan/device.hpp"
#include "vfxgen/support/once.hpp"

#include <functional>

namespace vfxgen::verify {

using compiler::Target;
using readers::Written;
using Words = std::vector<ir::Word>;

/// Calls one function on `count` sets of inputs. On the CPU it may throw cpu::Stopped.
using Runner = std::function<Words(std::span<const ir::Word> inputs, std::size_t count)>;

/// The ways to run the functions of one program. Each file is read when it is first needed, from any thread.
/// A file that does not compile is an Error each time.
class Routes {
public:
    Routes(const compiler::Program& program, Written written);

    const compiler::Program& program() const { return *program_; }
    const ir::Module& module() const { return program_->unit.module; }
    const Written& written() const { return written_; }
    std::vector<std::string> exported_names() const;

    /// The oracle.
    const cpu::NativeModule& source() const;
    const draw::Host& written_host() const;
    /// Fills memory for the shaders, so that an edit to the C++ fails no other target.
    const draw::Host& fresh_host() const;
    const gpu::Words& shader(const pipeline::Entry& entry, Target target) const;

    Runner run_source(std::uint32_t function) const;
    Runner run_generated_cpp(std::uint32_t function) const;
    Runner run_on_device(Target target, std::uint32_t function, const vulkan::Device& device) const;
    /// Runs a harness that calls some other text with the function's signature.
    Runner run_harness(gpu::Words code, std::uint32_t function, const vulkan::Device& device) const;

private:
    const ir::Module& cpp_module() const;
    gpu::Words harness(Target target, std::uint32_t function) const;

    const compiler::Program* program_;
    Written written_;
    Once<cpu::NativeModule> source_;
    Once<draw::Host> written_host_;
    Once<draw::Host> fresh_host_;
    std::map<std::pair<std::string, Target>, Once<gpu::Words>> shaders_;
    Once<ir::Module> cpp_module_;
    Once<ir::Module> metal_module_;
};

} // namespace vfxgen::verify
