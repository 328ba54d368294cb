#include "vfxgen/verify/reproduction.hpp"

#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::verify {

std::string reproduction(const Request& request, const std::string& file, const std::vector<std::string>& selection,
                         const std::string& device) {
    std::vector<std::string> words{"vfxgen", "verify", file};
    words.insert(words.end(), selection.begin(), selection.end());
    const auto add = [&](const char* flag, const std::vector<std::string>& values) {
        for (const std::string& value : values) {
            if (!value.empty()) {
                words.insert(words.end(), {flag, value});
            }
        }
    };
    add("--seed", {std::to_string(request.sampling.seed)});

    add("--samples", {request.sampling.samples == Sampling{}.samples ? "" : std::to_string(request.sampling.samples)});
    add("--targets", {request.targets == Request{}.targets ? "" : join(targets::names_of(request.targets), ",")});
    add("--compilers", {join(request.compilers, ",")});
    add("-I", request.configuration.include_directories);
    add("-D", request.configuration.defines);
    add("--generated", {request.generated});
    add("--against", request.against);
    const draw::Settings& scene = request.scene;
    const auto point = [](const std::optional<pictures::Float3>& p) {
        return p ? fmt::format("{},{},{}", (*p)[0], (*p)[1], (*p)[2]) : "";
    };
    add("--set", scene.assignments);
    add("--texture", {scene.texture});
    add("--scene", {scene.scene});
    add("--mesh", {scene.mesh});
    add("--size", {scene.size ? fmt::format("{}x{}", (*scene.size)[0], (*scene.size)[1]) : ""});
    add("--time", {scene.time ? float_literal(*scene.time) : ""});
    add("--eye", {point(scene.eye)});
    add("--look-at", {point(scene.look_at)});
    const ir::Conventions conventions = request.configuration.conventions;
    add("--clip-depth", {conventions.clip_minus_one ? "minus-one-to-one" : ""});
    for (const auto& [flag, is_set] : {std::pair("--orthographic", scene.orthographic),
                                       {"--flip-y", conventions.flip_y},
                                       {"--gl-upright", conventions.gl_upright},
                                       {"--no-tidy", !request.configuration.is_tidied},
                                       {"--reversed-z", conventions.reversed_z}}) {
        if (is_set) {
            words.emplace_back(flag);
        }
    }
    add("--device", {request.device == "all" ? device : request.device});
    std::ranges::transform(words, words.begin(), shell_quote);
    return join(words, " ");
}

} // namespace vfxgen::verify
