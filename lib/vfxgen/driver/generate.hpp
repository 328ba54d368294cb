#pragma once

#include "vfxgen/driver/program.hpp"
#include "vfxgen/emit/language.hpp"
#include "vfxgen/support/files.hpp"

#include <set>
#include <span>

namespace vfxgen::driver {

/// The first are in the order of emit::Language.
enum class Target : std::uint8_t { Hlsl, Glsl, Msl, Gl330, Es300, Cpp, Spv };

/// As the command line spells it.
std::string_view name_of(Target target);
std::set<Target> parse_targets(const std::vector<std::string>& names);
std::optional<emit::Language> language_of(Target target);

/// The file that holds the exported functions.
std::string include_name(const emit::Unit& unit, Target target);

struct Generation {
    std::set<Target> targets{Target::Hlsl, Target::Glsl, Target::Msl, Target::Cpp, Target::Spv};
    unsigned jobs = 1;
};

/// Every output file of the programs. Two files of one name are an error.
FileSet generate(std::span<const Program> programs, const Generation& options);

} // namespace vfxgen::driver
