// Compiles what `gen --targets unity` wrote with glslang, against the stand-ins for Unity's include files.
#pragma once

#include "support/sandbox.hpp"
#include "vfxgen/run/readers/glslang.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <array>

namespace testing {

/// Writes the files into the sandbox itself, beside the stand-ins.
inline Run generate_for_unity(const Sandbox& box, const std::string& sources) {
    return box.run("cp \"$PROJECT\"/tests/targets/unity/stand_ins/* . && vfxgen gen --targets unity -o . " + sources);
}

/// As Unity does, takes the program out of the ShaderLab and finds the entry point in its pragmas.
inline vfxgen::spirv::Binary compile_pass(const Sandbox& box, const std::string& file, vfxgen::ir::Stage stage,
                                          const std::vector<std::string>& defines = {}) {
    const std::string pragma =
        fmt::format("#pragma {} ", std::array{"vertex", "geometry", "fragment"}.at(static_cast<std::size_t>(stage)));
    std::string program;
    for (const std::string& define : defines) {
        program += "#define " + define + "\n";
    }
    bool is_inside = false;
    for (const std::string& whole : vfxgen::split(box.read(file), '\n')) {
        const std::string line(vfxgen::trim(whole));
        if (line == "HLSLPROGRAM" || line == "CGPROGRAM" || line == "ENDHLSL" || line == "ENDCG") {
            is_inside = !is_inside;
        } else if (line.starts_with(pragma)) {
            program += "#define " + line.substr(pragma.size()) + " main\n";
        } else if (is_inside && !line.starts_with("#pragma")) {
            program +=
                vfxgen::replace_all(line, "Packages/com.unity.render-pipelines.universal/ShaderLibrary/", "") + "\n";
        }
    }
    return vfxgen::readers::compile_for_vulkan({{(box.path() / file).string(), program}}, vfxgen::readers::Syntax::Hlsl,
                                               stage);
}

} // namespace testing
