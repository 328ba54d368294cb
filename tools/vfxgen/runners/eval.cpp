#include "runners/options.hpp"
#include "vfxgen/verify/evaluate.hpp"

namespace vfxgen::cli {

Command add_eval(CLI::App& app) {
    const auto request = std::make_shared<verify::EvalRequest>();
    CLI::App* command =
        app.add_subcommand("eval", "Call an exported function on one target, and print the results as JSON");
    command->add_option("file", request->path, "The source")->type_name("FILE")->required();
    command->add_option("--function", request->function, "The exported function")->type_name("NAME")->required();
    const auto has_functions = [](const targets::Target& each) {
        return each.has_library() || each.runs_as != nullptr;
    };
    add_target_option(*command, request->target, targets::targets_where(has_functions), "What to run");
    command->add_option("--input", request->input, "A JSON array of argument arrays, or - for standard input")
        ->type_name("FILE")
        ->required();
    command->add_option("--generated", request->generated, "Run the file in this folder as it is")->type_name("DIR");
    add_device_option(*command, request->device);
    add_source_options(*command, request->configuration);
    command->footer("A vector is an array, a matrix an array of rows, and a struct an object.\n"
                    "Example: echo '[[[1, 0, 0], 90, 1, 0.25]]' | vfxgen eval billboard.vfx.hpp --function swing_y "
                    "--target msl --input -");
    return {command, [request] {
                const verify::Evaluation evaluation = verify::evaluate(*request);
                fmt::print(stderr, "{}", evaluation.warnings);
                fmt::print("{}", evaluation.results);
                return ExitStatus::Success;
            }};
}

} // namespace vfxgen::cli
