#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace vfxgen::targets {

/// Fills `templates/NAME.mustache`. Values go in as they are: the caller escapes them for their place.
std::string render_template(std::string_view name, const nlohmann::ordered_json& values);

} // namespace vfxgen::targets
