// Options that several commands share.
#include "commands.hpp"

namespace vfxgen::cli {

std::string check_not_source(const std::string& path) {
    const std::set<std::string> sources{".hpp", ".h", ".cpp", ".hlsl", ".hlsli", ".cginc", ".glsl", ".metal"};
    return sources.contains(std::filesystem::path(path).extension())
               ? path + " is the name of a source, not of an output"
               : "";
}

void add_preprocessing_options(CLI::App& command, driver::Configuration& configuration) {
    command.add_option("-I", configuration.include_directories, "Search this folder for included files")
        ->type_name("DIR")
        ->allow_extra_args(false);
    command.add_option("-D", configuration.defines, "Define a macro")
        ->type_name("NAME[=VALUE]")
        ->allow_extra_args(false);
}

void add_convention_options(CLI::App& command, ir::Conventions& conventions) {
    command.add_flag("--flip-y", conventions.flip_y, "Negate clip y, for Vulkan without a negative viewport");
    const auto set_range = [&conventions](const std::string& range) {
        conventions.clip_minus_one = range != "zero-to-one";
    };
    command.add_option_function<std::string>("--clip-depth", set_range, "The range of clip z (default: zero-to-one)")
        ->type_name("")
        ->check(CLI::IsMember({"zero-to-one", "minus-one-to-one"}));
    command.add_flag("--reversed-z", conventions.reversed_z, "The near plane is at depth 1");
}

void add_geometry_option(CLI::App& command, driver::GeometryForm& form, const std::string& description) {
    const auto parse = [&form](const std::string& name) {
        form = name == "pull" ? driver::GeometryForm::Pull : driver::GeometryForm::Native;
    };
    command.add_option_function<std::string>("--geometry", parse, description)
        ->type_name("")
        ->check(CLI::IsMember({"native", "pull"}));
}

void add_scene_options(CLI::App& command, render::Settings& settings, const std::string& default_size) {
    const CLI::Validator finite =
        CLI::Range(-1e6, 1e6).description("") &
        CLI::Validator(
            [](const std::string& text) { return text.find_first_of("nN") == std::string::npos ? "" : "not a number"; },
            "");
    command.add_option("--set", settings.assignments, "Set a parameter, or give a texture a file")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    command.add_option("--texture", settings.texture, "A picture for the effect's first texture")->type_name("FILE");
    command.add_option("--scene", settings.scene, "Built-in particles or a built-in mesh")->type_name("NAME");
    command.add_option("--mesh", settings.mesh, "A glTF, GLB, OBJ or FBX file to draw")->type_name("FILE");
    const auto set_size = [&settings](const std::vector<std::uint32_t>& sides) {
        settings.size = {sides[0], sides[1]};
    };
    if (!default_size.empty()) {
        command
            .add_option_function<std::vector<std::uint32_t>>("--size", set_size,
                                                             "In pixels (default: " + default_size + ")")
            ->type_name("WxH")
            ->delimiter('x')
            ->expected(2)
            ->allow_extra_args(false)
            ->check(CLI::Range(1U, render::max_picture_side).description(""));
    }
    command.add_option_function<float>(
               "--time", [&settings](float time) { settings.time = time; }, "In seconds")
        ->type_name("T")
        ->check(finite);
    for (const auto& [flag, point, description] : {std::tuple("--eye", &settings.eye, "Where the camera is"),
                                                   {"--look-at", &settings.look_at, "What it faces"}}) {
        const auto set_point = [point = point](const std::vector<float>& p) { *point = {p[0], p[1], p[2]}; };
        command.add_option_function<std::vector<float>>(flag, set_point, description)
            ->type_name("X,Y,Z")
            ->delimiter(',')
            ->expected(3)
            ->allow_extra_args(false)
            ->check(finite);
    }
    command.add_flag("--orthographic", settings.orthographic, "Use a camera without perspective");
}

void add_targets_option(CLI::App& command, std::set<driver::Target>& targets, const std::string& description) {
    const auto parse = [&targets](const std::vector<std::string>& names) { targets = driver::parse_targets(names); };
    command.add_option_function<std::vector<std::string>>("--targets", parse, description)
        ->type_name("A,B")
        ->delimiter(',')
        ->allow_extra_args(false);
}

void add_device_option(CLI::App& command, std::string& device, const std::string& more) {
    command.add_option("--device", device, "Part of a name that `vfxgen devices` lists" + more)->type_name("NAME");
}

void add_jobs_option(CLI::App& command, unsigned& jobs) {
    jobs = 0;
    command.add_option("-j,--jobs", jobs, "Threads to use (default: one per core)")
        ->type_name("N")
        ->check(CLI::Range(1, 1024).description(""));
}

} // namespace vfxgen::cli
