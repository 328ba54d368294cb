// Options that several commands share.
#include "commands.hpp"

namespace vfxgen::cli {

void add_preprocessing_options(CLI::App& command, driver::Preprocessing& preprocessing) {
    command.add_option("-I", preprocessing.include_directories, "Search this folder for included files")
        ->type_name("DIR")
        ->allow_extra_args(false);
    command.add_option("-D", preprocessing.defines, "Define a macro")
        ->type_name("NAME[=VALUE]")
        ->allow_extra_args(false);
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
