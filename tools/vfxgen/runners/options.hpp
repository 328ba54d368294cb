// Options that the commands which run or draw shaders share.
#pragma once

#include "commands.hpp"
#include "vfxgen/draw/settings.hpp"

namespace vfxgen::cli {

/// Without a default size there is no --size.
void add_scene_options(CLI::App& command, draw::Settings& settings, const std::string& default_size);
void add_device_option(CLI::App& command, std::string& device, const std::string& more = "");

/// `--target`, which takes `source` or the name of one of `choices`.
void add_target_option(CLI::App& command, std::string& target, const targets::Targets& choices,
                       const std::string& description);

} // namespace vfxgen::cli
