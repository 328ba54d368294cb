#include "vfxgen/run/readers/dxc_reader.hpp"

#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/run/readers/microsoft_compiler.hpp"
#include "vfxgen/run/readers/semantics.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/hlsl/hlsl.hpp"

namespace vfxgen::readers {
namespace {

bool writes_spirv(const MicrosoftCompiler& dxc) {
    const direct3d::Job probe{"probe.hlsl", "[numthreads(1, 1, 1)] void main() {}\n", "cs_6_0", "2021", true};
    try {
        return !direct3d::is_library(dxc.path) && !spirv_from(dxc.compile(probe).code, "DXC").empty();
    } catch (const Error&) {
        return false;
    }
}

class DxcReader : public Reader {
public:
    DxcReader(MicrosoftCompiler compiler, Engine engine)
        : Reader(
              {.name = "dxc", .title = "DXC", .target = &hlsl::target(), .engine = engine, .reads_entry_files = true}),
          compiler_(std::move(compiler)) {}

    Library read_library(const WrittenFile& file, const std::vector<std::string>& /*functions*/) const override {
        return [this, file](const Expected& expected) {
            return compile({file.path, with_hlsl_harness(file.text, expected)}, ir::Stage::Compute, {});
        };
    }

protected:
    Compiled compile_entry(const targets::Unit& unit, const WrittenFile& file,
                           const pipeline::Entry& entry) const override {
        return compile(file, entry.stage(), pipeline::attributes_of(unit.pipeline, entry, target().capabilities.api));
    }

private:
    Compiled compile(const WrittenFile& file, ir::Stage stage,
                     const std::vector<streams::Attribute>& attributes) const {
        direct3d::Job job{file.path, file.text, profile_of(stage, "6_0")};
        const std::string of_2018 = compile_as(job, "2018");
        const std::string of_2021 = compile_as(job, "2021");
        Compiled compiled{.warnings = of_2018 == of_2021 ? of_2021 : std::string(trim(of_2018 + "\n" + of_2021))};
        if (engine() == Engine::Vulkan) {
            compiled.binary = link_by_semantics(to_spirv(job), attributes);
        }
        return compiled;
    }

    /// Returns the warnings.
    std::string compile_as(direct3d::Job job, const std::string& version) const {
        job.language_version = version;
        try {
            return compiler_.compile(job).messages;
        } catch (const Error& error) {
            const bool is_about_text = error.status() == ExitStatus::BadInput;
            throw is_about_text ? Error(error.status(), fmt::format("as HLSL {}: {}", version, error.what())) : error;
        }
    }

    /// The text has compiled, so a failure is that of DXC's back end for SPIR-V.
    spirv::Binary to_spirv(direct3d::Job job) const {
        job.language_version = "2021";
        job.wants_spirv = true;
        std::string bytes;
        try {
            bytes = compiler_.compile(job).code;
        } catch (const Error& error) {
            throw CannotRun(fmt::format("DXC compiles this, but not to SPIR-V: {}", error.what()));
        }
        spirv::Binary binary = spirv_from(bytes, "DXC");
        require_valid(binary, "DXC");
        return binary;
    }

    MicrosoftCompiler compiler_;
};

} // namespace

OutsideCompiler dxc_compiler(const std::shared_ptr<direct3d::Wine>& wine) {
    const std::optional<std::string> missing = direct3d::find_missing({direct3d::Tool::Dxc});
    const auto find = [=]() -> std::optional<FoundCompiler> {
        if (missing) {
            return std::nullopt;
        }
        const MicrosoftCompiler compiler{*direct3d::find_tool(direct3d::Tool::Dxc), wine};
        const bool runs = writes_spirv(compiler);
        return FoundCompiler{compiler.path.string() + (runs ? "; its SPIR-V runs" : "; only compiles"),
                             {std::make_shared<DxcReader>(compiler, runs ? Engine::Vulkan : Engine::Nowhere)}};
    };
    return {"dxc", missing.value_or(""), find};
}

} // namespace vfxgen::readers
