#pragma once

#include "vfxgen/pipeline/entry.hpp"
#include "vfxgen/run/readers/written.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/targets/spirv/writer.hpp"

namespace vfxgen::readers {

/// A file that compiles, but would not fit the host.
struct InterfaceError : Error {
    explicit InterfaceError(const std::string& text) : Error(ExitStatus::BadInput, text) {}
};

pipeline::Api api_of(Target target);

/// The written file of an entry as a shader for Vulkan, whose interface is the pipeline's. Anything else is an Error.
spirv::Binary read_entry(const Written& written, const pipeline::Entry& entry, Target target);

} // namespace vfxgen::readers
