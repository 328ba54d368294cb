#pragma once

#include "vfxgen/compiler/program.hpp"
#include "vfxgen/support/files.hpp"
#include "vfxgen/targets/cross/language.hpp"

#include <set>
#include <span>

namespace vfxgen::compiler {

/// The first are in the order of targets::Language.
enum class Target : std::uint8_t { Hlsl, Glsl, Msl, Gl330, Es300, Cpp, Spv, Unity };

/// As the command line spells it.
std::string_view name_of(Target target);
std::set<Target> parse_targets(const std::vector<std::string>& names);
/// The targets to run in place of these. Unity's files cannot run, so the HLSL that they wrap stands in. That says
/// nothing about the files in a folder, so Unity with a `generated` folder is an Error.
std::set<Target> runnable(std::set<Target> targets, const std::string& generated);
std::optional<targets::Language> language_of(Target target);

/// The file that holds the exported functions.
std::string include_name(const targets::Unit& unit, Target target);

/// Whether the target gets a file for the entry. C++ has every stage in its one file.
bool has_entry(const targets::Unit& unit, const pipeline::Entry& entry, Target target);
std::string entry_name(const targets::Unit& unit, const pipeline::Entry& entry, Target target);

/// Which forms of a geometry stage are wanted. `Any` is those that each target has.
enum class GeometryForm : std::uint8_t { Any, Native, Pull };

/// Throws an Error if the target lacks the form.
void require_form(const targets::Unit& unit, GeometryForm form, Target target);

struct Generation {
    std::set<Target> targets{Target::Hlsl, Target::Glsl, Target::Msl, Target::Cpp, Target::Spv};
    unsigned jobs = 1;
    GeometryForm geometry = GeometryForm::Any;
};

/// A warning for each stage that one of the targets cannot express, and so gets no file for.
std::string describe_omissions(std::span<const Program> programs, const Generation& options);

/// Every output file of the programs. Two files of one name are an error.
FileSet generate(std::span<const Program> programs, const Generation& options);

} // namespace vfxgen::compiler
