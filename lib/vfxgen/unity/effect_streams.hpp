#pragma once

#include "vfxgen/driver/program.hpp"
#include "vfxgen/streams/packing.hpp"

namespace vfxgen::unity {

/// The streams that an effect's vertex stage takes. It is an error if there are none.
streams::Packing effect_streams(const std::string& path, const driver::Configuration& configuration);

} // namespace vfxgen::unity
