// What the words after `vfxgen streams` mean.
#pragma once

#include "vfxgen/streams/packing.hpp"

namespace vfxgen::unity {

/// Either a list, or at least one of the files.
struct Subjects {
    std::vector<streams::Stream> list{};
    std::optional<std::string> effect{};
    std::optional<std::string> prefab{};
};

Subjects read_arguments(const std::vector<std::string>& arguments);

} // namespace vfxgen::unity
