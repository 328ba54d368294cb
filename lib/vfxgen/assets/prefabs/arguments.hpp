// What the words after `vfxgen streams` mean.
#pragma once

#include "vfxgen/pipeline/streams/packing.hpp"

namespace vfxgen::prefabs {

/// Either a list, or at least one of the files.
struct Subjects {
    std::vector<streams::Stream> list{};
    std::optional<std::string> effect{};
    std::optional<std::string> prefab{};
};

Subjects read_arguments(const std::vector<std::string>& arguments);

} // namespace vfxgen::prefabs
