#include "vfxgen/driver/generate.hpp"

#include "vfxgen/emit/cpp_file.hpp"
#include "vfxgen/emit/include_file.hpp"
#include "vfxgen/emit/reflection.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/tasks.hpp"
#include "vfxgen/support/text.hpp"

#include <algorithm>
#include <functional>

namespace vfxgen::driver {
namespace {

constexpr std::array<std::string_view, 7> target_names{"hlsl", "glsl", "msl", "gl330", "es300", "cpp", "spv"};

struct Output {
    const Program* program;
    std::string name;
    std::function<std::string()> print;
};

void plan(const Program& program, const Generation& options, std::vector<Output>& outputs) {
    const emit::Unit& unit = program.unit;
    outputs.push_back({&program, unit.stem + ".json", [&unit] { return emit::reflection_file(unit); }});
    for (const Target target : options.targets) {
        if (const std::optional<emit::Language> language = language_of(target)) {
            outputs.push_back({&program, include_name(unit, target),
                               [&unit, language = *language] { return emit::include_file(unit, language); }});
        } else if (target == Target::Cpp) {
            outputs.push_back({&program, include_name(unit, target), [&unit] { return emit::cpp_file(unit); }});
        }
    }
}

} // namespace

std::string_view name_of(Target target) { return target_names[static_cast<std::size_t>(target)]; }

std::set<Target> parse_targets(const std::vector<std::string>& names) {
    std::set<Target> targets;
    for (const std::string& name : names) {
        const auto* found = std::ranges::find(target_names, to_lower(std::string(trim(name))));
        if (found == target_names.end()) {
            fail(ExitStatus::BadInput, "there is no target '{}'; choose from {}", name,
                 join({target_names.begin(), target_names.end()}, ", "));
        }
        targets.insert(static_cast<Target>(found - target_names.begin()));
    }
    return targets;
}

std::optional<emit::Language> language_of(Target target) {
    return target <= Target::Es300 ? std::optional(static_cast<emit::Language>(target)) : std::nullopt;
}

std::string include_name(const emit::Unit& unit, Target target) {
    const std::optional<emit::Language> language = language_of(target);
    return unit.stem + std::string(language ? emit::extension_of(*language) : ".gen.hpp");
}

FileSet generate(std::span<const Program> programs, const Generation& options) {
    std::vector<Output> outputs;
    for (const Program& program : programs) {
        plan(program, options, outputs);
    }
    FileSet files;
    for (const Output& output : outputs) {
        if (!files.emplace(output.name, "").second) {
            fail_at(output.program->source.path, "{} would also be written for {}; rename one of them", output.name,
                    std::ranges::find(outputs, output.name, &Output::name)->program->source.path);
        }
    }
    run_tasks(outputs.size(), options.jobs, [&](std::size_t i) { files.at(outputs[i].name) = outputs[i].print(); });
    return files;
}

} // namespace vfxgen::driver
