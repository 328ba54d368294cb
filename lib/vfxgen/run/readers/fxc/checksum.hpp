#pragma once

#include <string>

namespace vfxgen::readers::fxc {

/// Gives an edited DXBC container the checksum of its contents, without which vkd3d refuses it.
void update_checksum(std::string& container);

} // namespace vfxgen::readers::fxc
