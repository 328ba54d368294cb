#pragma once

#include "vfxgen/targets/cpp/cpp_code.hpp"

namespace vfxgen::cpp {

/// The frame as tables for a host, to go in namespace `host`.
std::string frame_tables(const targets::Unit& unit);
/// Namespace `cpu`, which runs the frame.
std::string cpu_frame(const targets::Unit& unit, CppCode& code);

} // namespace vfxgen::cpp
