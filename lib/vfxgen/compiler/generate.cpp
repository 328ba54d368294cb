#include "vfxgen/compiler/generate.hpp"

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/tasks.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cpp/cpp_file.hpp"
#include "vfxgen/targets/cross/entry_file.hpp"
#include "vfxgen/targets/cross/include_file.hpp"
#include "vfxgen/targets/reflection/reflection.hpp"
#include "vfxgen/targets/unity/unity_files.hpp"

#include <algorithm>
#include <functional>

namespace vfxgen::compiler {
namespace {

constexpr std::array<std::string_view, 8> target_names{"hlsl", "glsl", "msl", "gl330", "es300", "cpp", "spv", "unity"};

struct Output {
    const Program* program;
    std::string name;
    std::function<std::string()> print;
};

bool is_of_form(const pipeline::Pipeline& stages, const pipeline::Entry& entry, GeometryForm form) {
    return form == GeometryForm::Any || !stages.geometry || entry.stage() > ir::Stage::Geometry ||
           entry.is_pulled == (form == GeometryForm::Pull);
}

void plan(const Program& program, const Generation& options, std::vector<Output>& outputs) {
    const targets::Unit& unit = program.unit;
    outputs.push_back({&program, unit.stem + ".json", [&unit] { return targets::reflection_file(unit); }});
    for (const Target target : options.targets) {
        require_form(unit, options.geometry, target);
        if (target == Target::Unity) {
            for (unity::PlannedFile& file : unity::plan_files(unit)) {
                outputs.push_back({&program, std::move(file.name), std::move(file.print)});
            }
            continue;
        }
        if (const std::optional<targets::Language> language = language_of(target)) {
            outputs.push_back({&program, include_name(unit, target),
                               [&unit, language = *language] { return targets::include_file(unit, language); }});
        } else if (target == Target::Cpp) {
            outputs.push_back({&program, include_name(unit, target), [&unit] { return targets::cpp_file(unit); }});
        }
        for (const pipeline::Entry& entry : unit.pipeline.entries) {
            if (target != Target::Cpp && has_entry(unit, entry, target) &&
                is_of_form(unit.pipeline, entry, options.geometry)) {
                outputs.push_back(
                    {&program, entry_name(unit, entry, target), [&unit, &entry, language = language_of(target)] {
                         return language ? targets::entry_file(unit, entry, *language)
                                         : targets::spirv_file(unit, entry);
                     }});
            }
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

std::set<Target> runnable(std::set<Target> targets, const std::string& generated) {
    if (targets.erase(Target::Unity) > 0) {
        if (!generated.empty()) {
            fail(ExitStatus::BadInput, "Unity's files cannot run here; leave out --generated to run the HLSL that they "
                                       "wrap, and use 'gen --targets unity --check' to see that they are current");
        }
        targets.insert(Target::Hlsl);
    }
    return targets;
}

std::optional<targets::Language> language_of(Target target) {
    return target <= Target::Es300 ? std::optional(static_cast<targets::Language>(target)) : std::nullopt;
}

std::string include_name(const targets::Unit& unit, Target target) {
    const std::optional<targets::Language> language = language_of(target);
    return unit.stem + std::string(language ? targets::extension_of(*language) : ".gen.hpp");
}

bool has_entry(const targets::Unit& unit, const pipeline::Entry& entry, Target target) {
    const std::optional<targets::Language> language = language_of(target);
    return !language || (targets::has_form(unit.pipeline, entry, *language) &&
                         !targets::find_obstacle(unit.pipeline, entry, *language));
}

std::string entry_name(const targets::Unit& unit, const pipeline::Entry& entry, Target target) {
    const std::optional<targets::Language> language = language_of(target);
    return target == Target::Cpp
               ? include_name(unit, target)
               : unit.stem + "." + entry.name + std::string(language ? targets::extension_of(*language) : ".spv");
}

void require_form(const targets::Unit& unit, GeometryForm form, Target target) {
    const pipeline::Entry* native = unit.pipeline.find_entry(ir::Stage::Geometry, false);
    const std::optional<targets::Language> language = language_of(target);
    const auto refuse = [&](const std::string& message) {
        throw Error(ExitStatus::BadInput,
                    std::string(trim(ir::render_diagnostic(
                        unit.module, unit.module.functions[native->source.function].at, "error", message))));
    };
    if (form == GeometryForm::Pull && native != nullptr && target == Target::Unity) {
        refuse("Unity's renderers cannot draw the pull form; use --geometry native");
    }
    if (form == GeometryForm::Native && native != nullptr && language &&
        !targets::has_form(unit.pipeline, *native, *language)) {
        refuse(fmt::format("{} has no geometry shaders; use --geometry pull, which draws the same from a vertex shader",
                           target == Target::Msl ? "Metal" : "OpenGL ES 3.0"));
    }
}

std::string describe_omissions(std::span<const Program> programs, const Generation& options) {
    std::string text;
    for (const Program& program : programs) {
        const targets::Unit& unit = program.unit;
        text += options.targets.contains(Target::Unity) ? unity::describe_gaps(unit) : "";
        for (const Target target : options.targets) {
            for (const pipeline::Entry& entry : unit.pipeline.entries) {
                const std::optional<targets::Language> language = language_of(target);
                if (const auto obstacle =
                        language ? targets::find_obstacle(unit.pipeline, entry, *language) : std::nullopt) {
                    text += ir::render_diagnostic(
                        unit.module, unit.module.functions[entry.source.function].at, "warning",
                        fmt::format("{} is not written: {}", entry_name(unit, entry, target), *obstacle));
                }
            }
        }
    }
    return text;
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

} // namespace vfxgen::compiler
