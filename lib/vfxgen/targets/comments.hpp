#pragma once

#include <string>
#include <string_view>

namespace vfxgen::targets {

/// `///` lines that hold the text and nothing that a preprocessor would act on.
std::string doc_comment(std::string_view text, std::string_view indent = "");

} // namespace vfxgen::targets
