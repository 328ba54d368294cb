// The readers that vfxgen brings with it: one for each target that can run, under the target's name.
#pragma once

#include "vfxgen/run/readers/reader.hpp"

namespace vfxgen::readers {

Column built_in_reader(const targets::Target& target);
Columns built_in_readers(const targets::Targets& targets);

/// The targets to run in place of these. One that cannot run gives way to the target whose code it wraps. That says
/// nothing about the files in a folder, so with a `generated` folder it is an Error.
targets::Targets runnable(const targets::Targets& targets, const std::string& generated);

/// The name and title of a target's own reader.
Reader::Description described_as(const targets::Target& target);

} // namespace vfxgen::readers
