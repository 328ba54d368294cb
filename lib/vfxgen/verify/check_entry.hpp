#pragma once

#include "vfxgen/verify/probe.hpp"
#include "vfxgen/verify/report.hpp"

namespace vfxgen::verify {

/// Compares one entry point of each target that has it with the source.
/// As the reports spell it.
std::string kind_of(const pipeline::Entry& entry);

Check check_entry(const Bench& bench, const Columns& columns);

} // namespace vfxgen::verify
