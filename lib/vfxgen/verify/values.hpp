// Arguments and results as people read them.
#pragma once

#include "vfxgen/ir/json.hpp"

namespace vfxgen::verify {

/// `a = 1.0, b = [0.0, 2.0]`.
std::string describe_inputs(const ir::Module& module, const ir::Record& inputs, std::span<const ir::Word> words);

/// The result, or an object with "result" and each reference parameter if there are any.
ir::Json outputs_json(const ir::Module& module, const ir::Function& function, std::span<const ir::Word> words);
std::string describe_outputs(const ir::Module& module, const ir::Function& function, std::span<const ir::Word> words);

} // namespace vfxgen::verify
