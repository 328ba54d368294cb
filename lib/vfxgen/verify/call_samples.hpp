#pragma once

#include "vfxgen/verify/error_model/machine.hpp"
#include "vfxgen/verify/judge.hpp"

namespace vfxgen::verify {

using Input = std::span<const ir::Word>;

/// One function, the inputs that it is called with, and the model that says what GPUs may make of them.
class CallSamples {
public:
    CallSamples(const ir::Module& module, std::uint32_t function);
    // A subject refers to this object.
    CallSamples(const CallSamples&) = delete;
    CallSamples& operator=(const CallSamples&) = delete;

    const ir::Record& record() const { return record_; }
    std::size_t output_count() const { return outputs_.outputs.size(); }
    error_model::Machine& machine() { return machine_; }

    void set_inputs(std::vector<ir::Word> inputs, std::size_t count);
    std::size_t count() const { return count_; }
    Input inputs() const { return inputs_; }
    Input input(std::size_t sample) const { return inputs().subspan(sample * record_.size(), record_.size()); }

    /// For the inputs that were set.
    Subject subject();
    /// These two take any input, which must outlive the result.
    Evaluate model_of(Input input);
    Spread spread_of(Input input, int trials = Spread::survey_trials);

private:
    ir::Record record_;
    error_model::Machine machine_;
    Subject outputs_;
    std::vector<ir::Word> inputs_;
    std::size_t count_ = 0;
};

} // namespace vfxgen::verify
