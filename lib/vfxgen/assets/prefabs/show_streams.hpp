// The `streams` command.
#pragma once

#include "vfxgen/compiler/program.hpp"
#include "vfxgen/support/error.hpp"

#include <optional>

namespace vfxgen::prefabs {

struct StreamsRequest {
    std::vector<std::string> arguments{}; ///< Names of streams; or an effect, a prefab or scene, or both.
    bool instanced = false;
    bool trails = false;
    bool json = false;
    std::optional<std::string> renderer{};
    compiler::Configuration configuration{};
};

struct StreamsReport {
    std::string output;
    std::string warnings{};
    ExitStatus status = ExitStatus::Success;
};

StreamsReport show_streams(const StreamsRequest& request);

} // namespace vfxgen::prefabs
