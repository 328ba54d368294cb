#include "vfxgen/verify/call_samples.hpp"

namespace vfxgen::verify {

CallSamples::CallSamples(const ir::Module& module, std::uint32_t function)
    : record_(ir::inputs_of(module, module.functions[function])), machine_(module, function) {
    for (const ir::Slot& slot : ir::outputs_of(module, module.functions[function]).slots) {
        outputs_.add_outputs(module, slot.type);
    }
}

void CallSamples::set_inputs(std::vector<ir::Word> inputs, std::size_t count) {
    inputs_ = std::move(inputs);
    count_ = count;
}

Subject CallSamples::subject() {
    Subject subject = outputs_;
    subject.samples = count_;
    subject.model = [this](std::size_t sample) { return model_of(input(sample)); };
    return subject;
}

Evaluate CallSamples::model_of(Input input) {
    return [this, input](error_model::Trial trial, std::span<double> outputs) {
        return machine_.run(input, trial, outputs);
    };
}

Spread CallSamples::spread_of(Input input, int trials) {
    Spread spread(model_of(input), output_count());
    if (!spread.fault()) {
        spread.extend(model_of(input), trials);
    }
    return spread;
}

} // namespace vfxgen::verify
