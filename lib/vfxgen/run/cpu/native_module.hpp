// Calls the exported functions and stages of a source as Clang compiles them, without fast math or contraction.
//
// This is the oracle, so it shares no code with our lowering: the IR only says where values lie. Users' code may crash
// or hang, so it runs in a copy of the process.
#pragma once

#include "vfxgen/run/cpu/jit.hpp"
#include "vfxgen/run/cpu/native_value.hpp"

namespace vfxgen::cpu {

/// What `vfx_derivative_hook` holds in each module: the code that answers ddx and ddy.
struct DerivativeHook {
    float (*answer)(void* context, float value, bool vertical);
    void* context;
};

/// What `vfx_team_hook` holds: the code behind atomics and barriers.
struct TeamHook {
    ir::Word (*read)(void* context, void* cell);
    void (*write)(void* context, void* cell, ir::Word value);
    void (*wait)(void* context);
    void (*enter)(void* context, std::uint32_t thread);
    void* context;
};

/// One function, with room for its arguments. Call it inside `run_isolated`.
class NativeCall {
public:
    using Thunk = void (*)(void* result, void** arguments);

    NativeCall(const ir::Module& module, const ir::Function& function, Thunk thunk);

    /// Gives a texture or buffer parameter its object.
    void bind(std::uint32_t parameter, void* object) { addresses_[parameter] = object; }
    /// The words are those of ir::inputs_of and ir::outputs_of.
    void operator()(std::span<const ir::Word> inputs, std::span<ir::Word> outputs);

    // The same in parts, for many calls that differ in a few arguments.
    void set_inputs(std::span<const ir::Word> inputs);
    void* argument(std::size_t parameter) const { return addresses_[parameter]; }
    void invoke() { thunk_(result_.address(), addresses_.data()); }

private:
    Thunk thunk_;
    NativeValue result_;
    std::vector<NativeValue> arguments_;
    std::vector<void*> addresses_;
    std::vector<std::size_t> outputs_;
};

class NativeModule {
public:
    /// `module` is what the front end made of `source`.
    NativeModule(const frontend::Source& source, ir::Module module);

    const ir::Module& module() const { return module_; }
    const Jit& jit() const { return jit_; }
    NativeCall prepare(std::uint32_t function) const;

    /// Calls the function on `count` sets of inputs, in a process of its own. Throws Stopped.
    std::vector<ir::Word> run(std::uint32_t function, std::span<const ir::Word> inputs, std::size_t count) const;

private:
    ir::Module module_;
    Jit jit_;
};

} // namespace vfxgen::cpu
