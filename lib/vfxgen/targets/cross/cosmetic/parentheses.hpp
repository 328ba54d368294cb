#pragma once

#include <string>

namespace vfxgen::cosmetic {

/// SPIRV-Cross brackets every operand. This drops the brackets that neither a compiler nor a reader needs.
/// Binary operators must have a space on each side, and no other operator may.
std::string drop_needless_parentheses(std::string line);

} // namespace vfxgen::cosmetic
