// Makes a compute shader note what each of its atomics returned, so that the source can be run in the same order.
#pragma once

#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

/// The buffer at `capture_slot` starts with the number of the first thread, and the room that each thread has.
inline constexpr std::uint32_t atomic_log_header = 2;

/// After the header, each thread gets the count of its atomics and then their values.
spirv::Binary log_atomics(const spirv::Binary& shader);

} // namespace vfxgen::readers
