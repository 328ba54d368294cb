#include "vfxgen/verify/verify.hpp"

#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/tasks.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/check_entry.hpp"
#include "vfxgen/verify/check_helpers.hpp"
#include "vfxgen/verify/plan.hpp"
#include "vfxgen/verify/reproduction.hpp"

#include <algorithm>

namespace vfxgen::verify {
namespace {

Check run_job(const Job& job, Sampling sampling, const vulkan::Device& device) {
    if (std::holds_alternative<HelpersJob>(job.work)) {
        return check_helpers(*job.routes, job.columns, sampling, device);
    }
    if (const auto* work = std::get_if<EntryJob>(&job.work)) {
        return check_entry({*job.routes, *work->stages, *work->entry, device, sampling.samples}, job.columns);
    }
    const std::uint32_t function = std::get<FunctionJob>(job.work).function;
    if (job.columns.empty()) {
        return {.file = job.routes->program().source.path,
                .name = ir::written_name(job.routes->module().functions[function]),
                .verdict = Verdict::NotRun,
                .note = "the port lacks it"};
    }
    return check_function(*job.routes, function, job.columns, sampling, device);
}

/// Writes the pictures of a failure, and adds their paths and the command that repeats it to its findings.
void add_evidence(const Request& request, const Job& job, const std::string& device, Check& check) {
    if (!check.pictures.empty()) {
        write_files(request.pictures, check.pictures);
        std::vector<std::string> paths;
        for (const auto& [file, content] : check.pictures) {
            paths.push_back((std::filesystem::path(request.pictures) / file).string());
        }
        check.findings.at(0).details.emplace_back("pictures", join(paths, "\n"));
    }
    const std::vector<std::string> selection = std::holds_alternative<HelpersJob>(job.work)
                                                   ? std::vector<std::string>{"--helpers"}
                                                   : std::vector<std::string>{"--function", check.name};
    for (Finding& finding : check.findings) {
        finding.details.emplace_back("reproduce", reproduction(request, check.file, selection, device));
    }
}

targets::Targets targets_of(const Columns& columns) {
    return targets::targets_where([&](const targets::Target& target) {
        return std::ranges::any_of(columns, [&](const Column& column) { return &column->target() == &target; });
    });
}

void add_refused_columns(const Job& job, const Columns& columns, Check& check) {
    const auto& refusals = job.routes->written().refusals();
    for (const Column& column : columns) {
        if (const auto refusal = refusals.find(&column->target()); refusal != refusals.end()) {
            check.outcomes.push_back({column});
            check.notes.push_back({.file = check.file,
                                   .line = 1,
                                   .column = 1,
                                   .message = fmt::format("{} did not run, since gen refuses its target\n{}",
                                                          column->title(), refusal->second)});
        }
    }
}

/// What `gen` would warn of, since agreement does not show it.
void add_warnings(const targets::Unit& unit, const targets::Targets& targets, Check& check) {
    for (const targets::Target* target : targets) {
        for (const ir::Note& warning : target->find_warnings(unit)) {
            if (std::ranges::count(check.notes, warning.message, &Finding::message) == 0) {
                check.notes.push_back(make_finding(unit.module, warning.at, warning.message, "note"));
            }
        }
    }
}

/// A target that only OpenGL's columns ask for is left out of a program that it cannot express.
Written written_for(const Request& request, const compiler::Program& program, const Columns& columns) {
    Columns others = columns;
    std::erase_if(others, [](const Column& column) { return column->engine() == readers::Engine::OpenGl; });
    const targets::Targets required = targets_of(others);
    Written written(program, required, request.generated, ports_of(request));
    for (const targets::Target* target : targets_of(columns)) {
        if (!targets::contains(required, *target)) {
            written.add_if_expressible(program, *target);
        }
    }
    return written;
}

std::vector<std::string> device_names(const std::string& wanted) {
    std::vector<std::string> names;
    if (wanted == "all") {
        std::ranges::transform(vulkan::list_devices(), std::back_inserter(names), &vulkan::DeviceInfo::name);
    }
    return names.empty() ? std::vector{wanted} : names;
}

} // namespace

Report verify(Request request) {
    request.targets = readers::runnable(request.targets, request.generated);
    const Columns columns = columns_of(request);
    const targets::Targets targets = targets_of(columns);
    const std::vector<compiler::Program> programs =
        compiler::load_all(request.paths, request.configuration, request.jobs);
    std::vector<Routes> all;
    all.reserve(programs.size());
    for (const compiler::Program& program : programs) {
        all.emplace_back(program, written_for(request, program, columns));
    }
    const std::vector<Job> jobs = plan(request, columns, all);

    Report report{request.sampling.seed, request.sampling.samples, {}, columns};
    const std::vector<std::string> devices = device_names(request.device);
    std::mutex progress_mutex;
    std::size_t done = 0;
    for (const std::string& name : devices) {
        const vulkan::Device device(name, request.configuration.on_stuck);
        std::vector<Check> checks(jobs.size());
        run_tasks(jobs.size(), request.jobs, [&](std::size_t i) {
            checks[i] = run_job(jobs[i], request.sampling, device);
            add_refused_columns(jobs[i], columns, checks[i]);
            add_evidence(request, jobs[i], device.info().name, checks[i]);
            if (const bool is_last_of_file = i + 1 == jobs.size() || jobs[i + 1].routes != jobs[i].routes;
                is_last_of_file) {
                add_warnings(jobs[i].routes->program().unit, targets, checks[i]);
            }
            const std::scoped_lock lock(progress_mutex);
            if (request.progress) {
                request.progress(++done, jobs.size() * devices.size());
            }
        });
        report.runs.push_back({device.info().name, std::move(checks)});
    }
    if (std::ranges::all_of(report.runs[0].checks,
                            [](const Check& check) { return check.verdict == Verdict::NotRun; })) {
        fail(ExitStatus::BadInput, "there is nothing to verify: {}", report.runs[0].checks.at(0).note);
    }
    return report;
}

} // namespace vfxgen::verify
