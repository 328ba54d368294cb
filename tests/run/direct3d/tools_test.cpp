// Finding and running the compilers. Scripts stand in for those that are missing, hang or crash.
#include "support/stages.hpp"

#include <catch2/catch.hpp>

namespace testing::direct3d_tools {
namespace {

using Catch::Contains;

class ToolBox : public Sandbox {
public:
    ToolBox() {
        write("a.vfx.hpp", effect_source("VFX_EXPORT float twice(float x) { return x * 2.0f; }\n"
                                         "VFX_EXPORT float thrice(float x) { return x * 3.0f; }"));
    }

    void add_script(const std::string& name, const std::string& text) const {
        write("bin/" + name, "#!/bin/sh\n" + text + "\n");
        must("chmod +x bin/" + name);
    }

    /// With the scripts first on the PATH.
    Run verify(const std::string& settings, const std::string& compilers) const {
        Run result =
            run(R"(PATH="$PWD/bin:$PATH" )" + settings +
                " vfxgen verify a.vfx.hpp --targets hlsl --samples 50 --json report.json --compilers " + compilers);
        UNSCOPED_INFO(result.out << result.err);
        return result;
    }

    std::string verdict(std::size_t check, const std::string& column) const {
        return Json::parse(read("report.json"))["runs"][0]["checks"][check]["targets"][column]["verdict"];
    }
};

TEST_CASE("a missing compiler is status 3, with the command that installs it", "[direct3d][gpu][not_SwiftShader]") {
    const auto [settings, compiler, says] = GENERATE(table<std::string, std::string, std::string>({
        {R"(XDG_DATA_HOME="$PWD")", "fxc", "fxc is not installed"},
        {R"(XDG_DATA_HOME="$PWD")", "dxc", "dxc is not installed"},
        {"VFXGEN_DXC=./nowhere", "dxc", "VFXGEN_DXC is ./nowhere, which is not there"},
        {"VFXGEN_WINE=nowhere", "dxc", "VFXGEN_WINE is nowhere"},
        {"VFXGEN_VKD3D=nowhere", "fxc", "VFXGEN_VKD3D is nowhere"},
    }));
    const Run run = ToolBox().verify(settings, compiler);
    CHECK(run.status == 3);
    CHECK_THAT(run.err, Contains(says) && Contains("apt-get install wine") && Contains("webgpu@0.6.2"));
}

TEST_CASE("devices lists FXC and DXC", "[direct3d][gpu][not_SwiftShader]") {
    const Sandbox box;
    CHECK_THAT(box.must("vfxgen devices"), Contains("d3dcompiler_47.dll") && Contains("dxcompiler.dll; only compiles"));
    CHECK_THAT(box.must(R"(XDG_DATA_HOME="$PWD" vfxgen devices)"), Contains("compiler fxc: missing"));
}

TEST_CASE("tools that cannot be used are status 3", "[direct3d][gpu][not_SwiftShader]") {
    const auto [settings, says] = GENERATE(table<std::string, std::string>({
        {"VFXGEN_FXC=./empty.dll", "Wine cannot load"},
        {"VFXGEN_FXC=./empty", "cannot start"},
        {"VFXGEN_WINE=broken", "no wine64 here"},
        {R"(VFXGEN_MINGW=broken XDG_CACHE_HOME="$PWD")", "MinGW cannot build"},
        {"VFXGEN_COMPILER_SECONDS=soon", "give a whole number"},
    }));
    const ToolBox box;
    box.write("empty.dll", "");
    box.write("empty", "");
    box.add_script("broken", "echo no wine64 here >&2; exit 1");
    const Run run = box.verify(settings, "fxc");
    CHECK(run.status == 3);
    CHECK_THAT(run.err, Contains(says));
}

TEST_CASE("Wine starts once for all shaders and both compilers", "[direct3d][gpu][not_SwiftShader]") {
    const ToolBox box;
    box.add_script("counted", R"(echo start >> starts; exec wine "$@")");
    // It may need another try while another test's Wine shuts down, so this one has its own.
    CHECK(box.verify(R"(VFXGEN_WINE=counted XDG_CACHE_HOME="$PWD/cache")", "fxc,dxc").status == 0);
    CHECK(box.read("starts") == "start\n");
    CHECK(box.verdict(1, "fxc") == "agrees");
}

TEST_CASE("a compiler that hangs or crashes is stopped and reported", "[direct3d][gpu][not_SwiftShader]") {
    const auto [script, says] = GENERATE(table<std::string, std::string>({
        {"sleep 1000", "fxc did not end in time"},
        {"kill -SEGV $$", "fxc crashed with signal 11"},
        {"exit 0", "fxc gave no code and no message"},
    }));
    const ToolBox box;
    box.add_script("fxc", script);
    const Run run = box.verify(script.starts_with("sleep") ? "VFXGEN_COMPILER_SECONDS=1" : "", "fxc");
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains(says));
    CHECK(box.verdict(0, "fxc") == "differs");
    CHECK(box.verdict(0, "hlsl") == "agrees");
}

TEST_CASE("after a hang or crash in Wine, the next shader compiles", "[direct3d][gpu][not_SwiftShader]") {
    const auto [fault, says] = GENERATE(table<std::string, std::string>({
        {"sleep 1000", "d3dcompiler_47.dll did not end in time"},
        {"head -c 1 >/dev/null; kill -SEGV $$", "d3dcompiler_47.dll crashed with signal 11"},
    }));
    const ToolBox box;
    box.add_script("faulty", R"([ -e failed ] && exec wine "$@"; touch failed; echo ready; )" + fault);
    const Run run = box.verify("VFXGEN_WINE=faulty VFXGEN_COMPILER_SECONDS=10", "fxc --jobs 1");
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains(says));
    CHECK(box.verdict(0, "fxc") == "differs");
    CHECK(box.verdict(1, "fxc") == "agrees");
}

TEST_CASE("a library that crashes in Wine is reported with its exception", "[direct3d][gpu][not_SwiftShader]") {
    const ToolBox box;
    box.write("crash.c", "__declspec(dllexport) int D3DCompile(void) { return *(volatile int*)8; }\n");
    box.must("x86_64-w64-mingw32-gcc -shared crash.c -o crash.dll");
    const Run run = box.verify("VFXGEN_FXC=./crash.dll", "fxc,dxc");
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains("crash.dll crashed") && Contains("exception 0xc0000005"));
    CHECK(box.verdict(1, "dxc") == "compiles");
}

TEST_CASE("a fault of vkd3d fails nothing", "[direct3d][gpu][not_SwiftShader]") {
    const auto [script, says] = GENERATE(table<std::string, std::string>({
        {"kill -ABRT $$", "vkd3d-compiler crashed"},
        {"echo too new; exit 1", "vkd3d refuses its bytecode: too new"},
        {"exit 0", "vkd3d wrote no SPIR-V"},
    }));
    const ToolBox box;
    box.add_script("vkd3d-compiler", script);
    const Run run = box.verify("", "fxc");
    CHECK(run.status == 0);
    CHECK_THAT(run.out, Contains(says));
    CHECK(box.verdict(0, "fxc") == "not run");
}

TEST_CASE("a dxc on the PATH runs if it writes SPIR-V", "[direct3d][gpu][not_SwiftShader]") {
    const ToolBox box;
    const std::string opening = R"(echo "$*" >> calls
for word; do [ "$last" = -Fo ] && output="$word"; last="$word"; done
case "$*" in *-spirv*) ;; *) echo DXIL > "$output"; exit ;; esac
)";
    SECTION("one that cannot") {
        box.add_script("dxc", opening + "echo SPIR-V CodeGen not available; exit 1");
        CHECK(box.verify("", "dxc").status == 0);
        CHECK(box.verdict(0, "dxc") == "compiles");
        CHECK_THAT(box.read("calls"), Contains("-T cs_6_0 -E main -HV 2018") && Contains("-T cs_6_0 -E main -HV 2021"));
    }
    SECTION("one that can, and gets one function wrong") {
        box.add_script("dxc", opening + R"(sed -i s/3.0f/4.0f/ "$last"
glslangValidator --quiet -D -V -S comp -e main -o "$output" "$last")");
        CHECK(box.verify("", "dxc").status == 1);
        CHECK(box.verdict(0, "dxc") == "agrees");
        CHECK(box.verdict(1, "dxc") == "differs");
    }
}

} // namespace
} // namespace testing::direct3d_tools
