#include "vfxgen/assets/prefabs/compare.hpp"

#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace vfxgen::prefabs {
namespace {

using streams::Mode;
using streams::Packing;
using streams::Placed;

/// Custom1.xyzw begins with Custom1.xy, and so serves for it.
bool begins_with(const streams::UnityStream& sent, const streams::UnityStream& wanted) {
    const auto family = [](std::string_view name) { return name.substr(0, name.find('.')); };
    return family(sent.inspector_name) == family(wanted.inspector_name) && sent.components >= wanted.components;
}

/// Where a stream's first component lies. A shader finds instanced streams by their bytes, not their numbers.
std::string start_of(const Packing& packing, const Placed& placed) {
    const streams::Piece& piece = placed.pieces.front();
    const streams::Attribute& attribute = packing.attributes[piece.attribute];
    return attribute.per_instance ? fmt::format("byte {}", attribute.offset)
                                  : fmt::format("{}.{}", attribute.full_semantic(), piece.first);
}

std::string describe_place(const Packing& packing, const Placed& placed) {
    const bool per_instance = packing.attributes[placed.pieces.front().attribute].per_instance;
    return per_instance ? fmt::format("{} ({})", placed.label, start_of(packing, placed)) : placed.label;
}

std::optional<std::string> problem_with(const Placed& wanted, const Packing& expected, const Packing& sent) {
    const std::string reading = fmt::format("the shader reads {} from {}", wanted.stream.unity->inspector_name,
                                            describe_place(expected, wanted));
    const Placed* elsewhere = nullptr;
    for (const Placed& placed : sent.streams) {
        if (begins_with(*placed.stream.unity, *wanted.stream.unity)) {
            if (start_of(sent, placed) == start_of(expected, wanted)) {
                return std::nullopt;
            }
            elsewhere = &placed;
        }
    }
    return elsewhere != nullptr ? fmt::format("{}, but it is in {}", reading, describe_place(sent, *elsewhere))
                                : reading + ", but the renderer does not send it";
}

std::vector<std::string> stream_problems(const Packing& expected, const StreamList& list) {
    const Packing sent = pack_as_unity(list.streams, expected.mode);
    if (sent.problem) {
        return {sent.problem->message};
    }
    std::vector<std::string> problems;
    for (const Placed& wanted : expected.streams) {
        if (std::optional<std::string> problem = problem_with(wanted, expected, sent)) {
            problems.push_back(std::move(*problem));
        }
    }
    if (problems.empty() && expected.mode == Mode::Instanced && !list.is_custom) {
        problems.emplace_back("without Custom Vertex Streams, instances have the layout of Unity's own shaders");
    } else if (problems.empty() && sent.instance_stride != expected.instance_stride) {
        problems.push_back(fmt::format("the shader reads instances of {} bytes, but the renderer's have {}",
                                       expected.instance_stride, sent.instance_stride));
    }
    return problems;
}

/// The inspector cannot remove Position.
std::string inspector_list(const Packing& expected) {
    std::vector<std::string> names;
    for (const Placed& placed : expected.streams) {
        names.emplace_back(placed.stream.unity->inspector_name);
    }
    if (std::ranges::count(names, "Position") == 0) {
        names.insert(names.begin(), "Position");
    }
    return join(names, ", ");
}

} // namespace

Packing packing_sent(const Renderer& renderer, bool to_trails, Mode shader_mode) {
    const bool is_instanced = !to_trails && renderer.is_instanced && shader_mode == Mode::Instanced;
    return pack_as_unity((to_trails ? renderer.trails : renderer.particles).streams,
                         is_instanced ? Mode::Instanced : Mode::Particles);
}

Verdict compare(const Packing& expected, const Renderer& renderer, bool to_trails) {
    Verdict verdict;
    for (const Placed& placed : expected.streams) {
        if (placed.stream.unity == nullptr) {
            verdict.problems.push_back(
                fmt::format("{} is the effect's own stream, which Unity does not fill", placed.stream.name));
            verdict.changes = {"in the effect, replace VFX_OWN_STREAM with a Custom1 or Custom2 stream"};
        }
    }
    if (!verdict.problems.empty()) {
        return verdict;
    }
    if (expected.mode == Mode::Instanced && !renderer.is_instanced) {
        verdict.problems.emplace_back("the shader reads an instance buffer, but the renderer does not instance");
        verdict.changes.emplace_back(renderer.mode == RenderMode::Mesh
                                         ? "tick Enable Mesh GPU Instancing"
                                         : "set Render Mode to Mesh, and tick Enable Mesh GPU Instancing");
    }
    const StreamList& list = to_trails ? renderer.trails : renderer.particles;
    if (const std::vector<std::string> problems = stream_problems(expected, list); !problems.empty()) {
        verdict.problems.insert(verdict.problems.end(), problems.begin(), problems.end());
        const char* setting = to_trails ? "Custom Trail Vertex Streams" : "Custom Vertex Streams";
        verdict.changes.push_back(
            list.is_custom ? fmt::format("set {} to {}", setting, inspector_list(expected))
                           : fmt::format("tick {}, and set the list to {}", setting, inspector_list(expected)));
    }
    return verdict;
}

} // namespace vfxgen::prefabs
