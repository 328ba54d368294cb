#include "commands.hpp"
#include "vfxgen/assets/prefabs/show_streams.hpp"

namespace vfxgen::cli {

Command add_streams(CLI::App& app) {
    const auto request = std::make_shared<prefabs::StreamsRequest>();
    CLI::App* command =
        app.add_subcommand("streams", "Show how Unity packs vertex streams, or check a prefab against an effect");
    command->add_option("what", request->arguments, "Streams; or an effect, a Unity prefab or scene, or both")
        ->type_name("A,B,C|FILE")
        ->required();
    command->add_flag("--instanced", request->instanced, "Pack the list for GPU instancing");
    command->add_option("--renderer", request->renderer, "Only the renderers of GameObjects with this name")
        ->type_name("NAME");
    command->add_flag("--trails", request->trails, "Check the effect against the trails' streams");
    command->add_flag("--json", request->json, "Print a JSON array of layouts");
    add_source_options(*command, request->configuration);
    command->footer("Examples: vfxgen streams Position,Color,UV,Center,Custom1.xy\n"
                    "          vfxgen streams flipbook.vfx.hpp Smoke.prefab");
    return {command, [request] {
                const prefabs::StreamsReport report = prefabs::show_streams(*request);
                fmt::print(stderr, "{}", report.warnings);
                fmt::print("{}", report.output);
                return report.status;
            }};
}

} // namespace vfxgen::cli
