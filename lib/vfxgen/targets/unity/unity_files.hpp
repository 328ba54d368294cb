// What `gen --targets unity` writes, as docs/unity.md describes it.
#pragma once

#include "vfxgen/targets/unit.hpp"

#include <functional>

namespace vfxgen::unity {

struct PlannedFile {
    std::string name;
    std::function<std::string()> print;
};

/// `unit` must outlive the result.
std::vector<PlannedFile> plan_files(const targets::Unit& unit);

/// A warning for each part of the effect that the files leave out, or leave to a script.
std::string describe_gaps(const targets::Unit& unit);

} // namespace vfxgen::unity
