#include "vfxgen/verify/verify.hpp"
#include "runners/options.hpp"
#include "vfxgen/support/terminal.hpp"

namespace vfxgen::cli {
namespace {

struct Options {
    verify::Request request;
    std::string json;
    std::string junit;
};

ExitStatus run(Options& options) {
    const ProgressLine progress("Verifying");
    options.request.progress = [&](std::size_t done, std::size_t total) { progress.show(done, total); };
    const verify::Report report = verify::verify(options.request);
    progress.clear();
    fmt::print("{}", to_text(report, wants_colour()));
    if (!options.json.empty()) {
        write_file(options.json, to_json(report));
    }
    if (!options.junit.empty()) {
        write_file(options.junit, to_junit(report));
    }
    if (!report.error.empty()) {
        fail(ExitStatus::Environment, "{}", report.error);
    }
    return report.passed() ? ExitStatus::Success : ExitStatus::CheckFailed;
}

} // namespace

Command add_verify(CLI::App& app) {
    const auto options = std::make_shared<Options>();
    verify::Request& request = options->request;
    CLI::App* command = app.add_subcommand("verify", "Run every target on Vulkan and compare it with the source");
    command->add_option("files", request.paths, "Sources, such as sparks.vfx.hpp")->type_name("FILE")->required();
    CLI::Option* generated =
        command->add_option("--generated", request.generated, "Check the files in this folder as they are")
            ->type_name("DIR");
    command
        ->add_option("--against", request.against,
                     "Check the functions of the same names in a hand-written .hlsl, .glsl or .metal file")
        ->type_name("FILE")
        ->allow_extra_args(false)
        ->excludes(generated);
    command->add_option("--function", request.functions, "Check only this function or stage")
        ->type_name("NAME")
        ->allow_extra_args(false);
    command
        ->add_flag("--helpers", request.helpers,
                   "Also call each function that stages and exports use, on inputs of its own")
        ->excludes("--against");
    command
        ->add_flag("--suggest-half", request.suggests_half,
                   "List the fragment variables and varyings that could be half")
        ->excludes("--against");
    add_targets_option(*command, request.targets);
    add_tidy_option(*command, request.configuration);
    command
        ->add_option("--compilers", request.compilers,
                     "Also judge with these compilers, which `vfxgen devices` lists, or all")
        ->type_name("A,B")
        ->delimiter(',')
        ->allow_extra_args(false);
    command->add_option("--samples", request.sampling.samples, "Inputs for each function (default: 10000)")
        ->type_name("N")
        ->check(CLI::Range(1, 1'000'000).description(""));
    command->add_option("--seed", request.sampling.seed, "Chooses the inputs (default: 1)")
        ->type_name("N")
        ->check(CLI::NonNegativeNumber.description(""));
    add_device_option(*command, request.device, ", or all");
    command->add_option("--json", options->json, "Also write the report as JSON")
        ->type_name("FILE")
        ->check(check_not_source);
    command->add_option("--junit", options->junit, "Also write the report as JUnit XML")
        ->type_name("FILE")
        ->check(check_not_source);
    command
        ->add_option("--pictures", request.pictures,
                     "The folder for the pictures of a failure (default: vfxgen-failures)")
        ->type_name("DIR");
    add_scene_options(*command, request.scene, "32x24");
    add_source_options(*command, request.configuration);
    add_convention_options(*command, request.configuration.conventions);
    add_jobs_option(*command, request.jobs);
    command->footer("Example: vfxgen verify sparks.vfx.hpp --generated generated --device all");
    return {command, [options] { return run(*options); }};
}

} // namespace vfxgen::cli
