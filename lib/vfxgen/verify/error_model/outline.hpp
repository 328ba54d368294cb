#pragma once

#include "vfxgen/ir/module.hpp"

namespace vfxgen::error_model {

/// The expression much as the user wrote it, for a message. What lies deep inside it is left out.
std::string outline(const ir::Module& module, const ir::Function& function, const ir::Expr& expr);

} // namespace vfxgen::error_model
