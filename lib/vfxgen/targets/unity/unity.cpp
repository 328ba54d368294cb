#include "vfxgen/targets/unity/unity.hpp"

#include "vfxgen/targets/hlsl/hlsl.hpp"
#include "vfxgen/targets/unity/unity_files.hpp"

namespace vfxgen::unity {

const targets::Target& target() {
    static const targets::Target descriptor{
        .name = "unity",
        .title = "Unity",
        .platform = "Unity",
        .runs_as = &hlsl::target(),
        .files = {.stages = targets::Stages::Elsewhere, .are_embedded = false},
        .capabilities = {.draws_pulled_form = false, .find_warnings = find_gaps},
        .printer = {.other_files = plan_files},
    };
    return descriptor;
}

} // namespace vfxgen::unity
