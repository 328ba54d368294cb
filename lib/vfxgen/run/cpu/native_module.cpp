#include "vfxgen/run/cpu/native_module.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/run/cpu/sandbox.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::cpu {
namespace {

frontend::Source with_thunks(frontend::Source source, const ir::Module& module) {
    source.text += "\n\n#include <vfx_thunk>\n";
    for (std::size_t i = 0; i < module.functions.size(); ++i) {
        if (!module.functions[i].address.empty()) {
            source.text += fmt::format("VFX_THUNK(vfx_call{}, {})\n", i, module.functions[i].address);
        }
    }
    return source;
}

} // namespace

NativeCall::NativeCall(const ir::Module& module, const ir::Function& function, Thunk thunk)
    : thunk_(thunk), result_(module, function.result) {
    for (const ir::Variable& parameter : function.parameters()) {
        if (ir::is_output(parameter)) {
            outputs_.push_back(arguments_.size());
        }
        addresses_.push_back(arguments_.emplace_back(module, parameter.type).address());
    }
}

void NativeCall::set_inputs(std::span<const ir::Word> inputs) {
    for (NativeValue& argument : arguments_) {
        argument.write(inputs);
        inputs = inputs.subspan(argument.size());
    }
}

void NativeCall::operator()(std::span<const ir::Word> inputs, std::span<ir::Word> outputs) {
    set_inputs(inputs);
    invoke();
    result_.read(outputs);
    outputs = outputs.subspan(result_.size());
    for (const std::size_t parameter : outputs_) {
        arguments_[parameter].read(outputs);
        outputs = outputs.subspan(arguments_[parameter].size());
    }
}

NativeModule::NativeModule(const frontend::Source& source, ir::Module module)
    : module_(std::move(module)), jit_(with_thunks(source, module_)) {
    // The first look-up compiles everything, and must not race with another.
    const auto first =
        std::ranges::find_if(module_.functions, [](const ir::Function& function) { return !function.address.empty(); });
    if (first != module_.functions.end()) {
        prepare(static_cast<std::uint32_t>(first - module_.functions.begin()));
    }
}

NativeCall NativeModule::prepare(std::uint32_t function) const {
    return {module_, module_.functions[function],
            reinterpret_cast<NativeCall::Thunk>(jit_.find(fmt::format("vfx_call{}", function)))};
}

std::vector<ir::Word> NativeModule::run(std::uint32_t function, std::span<const ir::Word> inputs,
                                        std::size_t count) const {
    NativeCall call = prepare(function);
    const std::size_t input_size = ir::inputs_of(module_, module_.functions[function]).size();
    const std::size_t output_size = ir::outputs_of(module_, module_.functions[function]).size();
    return run_isolated(count, count * output_size, [&](std::size_t i, std::span<ir::Word> outputs) {
        if (i == 0) {
            jit_.initialise();
        }
        call(inputs.subspan(i * input_size), outputs.subspan(i * output_size));
    });
}

} // namespace vfxgen::cpu
