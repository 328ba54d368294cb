// Small prefabs, and the `streams` command run in this process.
#pragma once

#include "support/sandbox.hpp"
#include "vfxgen/assets/prefabs/show_streams.hpp"
#include "vfxgen/support/text.hpp"

namespace testing {

inline const std::string unity_header = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n";

/// A GameObject, a ParticleSystem and, eight lines after the start, a renderer with these fields.
inline std::string particle_object(int id, const std::string& name, const std::vector<std::string>& fields) {
    return fmt::format("--- !u!1 &{0}0\nGameObject:\n  m_Component:\n  - component: {{fileID: {0}1}}\n"
                       "  - component: {{fileID: {0}2}}\n  m_Name: {1}\n--- !u!198 &{0}1\nParticleSystem:\n"
                       "--- !u!199 &{0}2\nParticleSystemRenderer:\n  m_GameObject: {{fileID: {0}0}}\n"
                       "  m_SortingLayerID: 0\n  {2}\n  m_Mesh: {{fileID: 0}}\n",
                       id, name, vfxgen::join(fields, "\n  "));
}

inline std::vector<std::string> custom_streams(const std::string& hex, int render_mode = 0, bool instancing = false) {
    return {fmt::format("m_RenderMode: {}", render_mode), fmt::format("m_EnableGPUInstancing: {:d}", instancing),
            "m_UseCustomVertexStreams: 1", "m_VertexStreams: " + hex};
}

/// What the command would print and return, with the sandbox's path left out.
inline Run run_streams(const Sandbox& box, vfxgen::prefabs::StreamsRequest request) {
    for (std::string& argument : request.arguments) {
        argument = box.exists(argument) ? (box.path() / argument).string() : argument;
    }
    const auto local = [&](const std::string& text) {
        return vfxgen::replace_all(text, box.path().string() + "/", "");
    };
    try {
        const vfxgen::prefabs::StreamsReport report = vfxgen::prefabs::show_streams(request);
        return {static_cast<int>(report.status), local(report.output), local(report.warnings)};
    } catch (const vfxgen::Error& error) {
        return {static_cast<int>(error.status()), "", local(error.what())};
    }
}

} // namespace testing
