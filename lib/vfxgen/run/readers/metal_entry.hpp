#pragma once

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/run/readers/written_file.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

/// The MSL entry point `name`, bound as the attributes in the text say. Metal's host chooses the size of a group, so
/// that comes from `entry`.
spirv::Binary read_metal_entry(const WrittenFile& file, const std::string& name, const pipeline::Entry& entry);

} // namespace vfxgen::readers
