#pragma once

#include "vfxgen/preview/page.hpp"

namespace vfxgen::preview {

/// Writes the page again whenever one of its inputs is saved. An error goes to `report` and onto the page, over the
/// last effect that worked. The page reloads itself by reading a small script beside it.
[[noreturn]] void watch(const Request& request, const std::function<void(const std::string&)>& report);

} // namespace vfxgen::preview
