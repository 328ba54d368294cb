#include "runners/options.hpp"

#include "vfxgen/draw/render.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/support/text.hpp"

namespace vfxgen::cli {

Command add_render(CLI::App& app) {
    const auto request = std::make_shared<draw::Request>();
    const auto output = std::make_shared<std::string>();
    CLI::App* command = app.add_subcommand("render", "Draw an effect into a PNG or an animated GIF, on Vulkan");
    command->add_option("file", request->path, "The source")->type_name("FILE")->required();
    command->add_option("-o,--output", *output, "The picture to write, or an animation if it ends in .gif")
        ->type_name("FILE.png")
        ->required()
        ->check(check_not_source);
    add_target_option(*command, request->target, targets::all_targets(), "Whose text to run");
    add_scene_options(*command, request->settings, "640x400");
    command->add_option("--seed", request->settings.seed, "Chooses the particles (default: 1)")
        ->type_name("N")
        ->check(CLI::NonNegativeNumber.description(""));
    command
        ->add_option("--sweep", request->sweep, "Draw a sheet with a frame for each value of a parameter, or of time")
        ->type_name("NAME=FROM:TO:COUNT");
    command->add_option("--steps", request->steps, "Run the compute stages this many times, and keep their buffers")
        ->type_name("N")
        ->check(CLI::Range(1U, draw::max_steps).description(""));
    command->add_option("--supersample", request->supersample, "Smooth edges with NxN samples for each pixel")
        ->type_name("N")
        ->check(CLI::Range(1, 4).description(""));
    command->add_flag("--linear", request->settings.is_linear, "Shade in linear light, as engines do");
    add_geometry_option(*command, request->geometry,
                        "The form of a geometry stage (default: native where there is one)");
    command->add_option("--generated", request->generated, "Run the files in this folder as they are")
        ->type_name("DIR");
    add_device_option(*command, request->device);
    add_source_options(*command, request->configuration);
    add_convention_options(*command, request->configuration.conventions);
    command->footer("Example: vfxgen render sparks.vfx.hpp -o sparks.png --target msl --set length_scale=4 --time 1.5");
    return {command, [request, output] {
                write_file(*output, to_lower(*output).ends_with(".gif") ? pictures::encode_gif(draw::animate(*request))
                                                                        : pictures::encode_png(draw::render(*request)));
                return ExitStatus::Success;
            }};
}

} // namespace vfxgen::cli
