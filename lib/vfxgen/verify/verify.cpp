#include "vfxgen/verify/verify.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/tasks.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/check_entry.hpp"

#include "vfxgen/verify/check_helpers.hpp"
#include <algorithm>

namespace vfxgen::verify {
namespace {

struct Job {
    const Routes* routes;
    std::uint32_t function;
    std::set<Target> targets;
    const pipeline::Entry* entry = nullptr;
    std::shared_ptr<const render::StageSet> set{};
    bool is_for_helpers = false;
};

std::map<Target, std::string> ports_of(const Request& request) {
    std::map<Target, std::string> ports;
    for (const std::string& path : request.against) {
        if (!ports.emplace(readback::target_of_port(path), path).second) {
            fail_at(path, "another file is given for the same language; check them in separate runs");
        }
    }
    return ports;
}

bool is_named(const ir::Function& function, const std::string& name) {
    return name == function.name || name == ir::written_name(function);
}

bool is_wanted(const Request& request, const ir::Function& function) {
    return request.functions.empty() ||
           std::ranges::any_of(request.functions, [&](const std::string& name) { return is_named(function, name); });
}

void plan(const Request& request, const Routes& routes, std::vector<Job>& jobs) {
    // Reading here makes a missing file bad input, not a target that differs.
    std::map<Target, std::string> texts;
    for (const auto& [target, path] : ports_of(request)) {
        texts[target] = routes.written().include_file(target).text;
    }
    for (const Target target : request.against.empty() ? request.targets : std::set<Target>{}) {
        if (target != Target::Spv) {
            texts[target] = routes.written().include_file(target).text;
        }
    }
    for (const std::uint32_t index : ir::exported_functions(routes.module())) {
        const ir::Function& function = routes.module().functions[index];
        Job job{&routes, index, {}};
        for (const auto& [target, text] : texts) {
            if (request.against.empty() || readback::mentions_function(text, function.name)) {
                job.targets.insert(target);
            }
        }
        if ((!job.targets.empty() || (!request.against.empty() && request.functions.empty())) &&
            is_wanted(request, function)) {
            jobs.push_back(std::move(job));
        }
    }
}

void plan_entries(const Request& request, const Routes& routes, std::vector<Job>& jobs) {
    const emit::Unit& unit = routes.program().unit;
    render::Settings settings = request.scene;
    settings.seed = request.sampling.seed;
    std::shared_ptr<const render::StageSet> set;
    for (const pipeline::Entry& entry : unit.pipeline.entries) {
        if (!request.against.empty() || !is_wanted(request, unit.module.functions[entry.source.function])) {
            continue;
        }
        for (const Target target : request.targets) {
            if (driver::has_entry(unit, entry, target)) {
                routes.written().file(driver::entry_name(unit, entry, target));
            }
        }
        set = set ? set : std::make_shared<const render::StageSet>(unit, settings);
        jobs.push_back({&routes, entry.source.function, request.targets, &entry, set});
    }
}

void require_work(const Request& request, const std::vector<Routes>& all, const std::vector<Job>& jobs) {
    for (const std::string& name : request.functions) {
        if (std::ranges::none_of(
                jobs, [&](const Job& job) { return is_named(job.routes->module().functions[job.function], name); })) {
            fail(ExitStatus::BadInput, "there is no exported function or stage '{}' to verify", name);
        }
    }
    for (const auto& [target, path] : ports_of(request)) {
        if (std::ranges::none_of(jobs, [target = target](const Job& job) { return job.targets.contains(target); })) {
            fail_at(
                path,
                "this defines none of the exported functions; give your function the name that it has in the source");
        }
    }
    for (const Routes& routes : all) {
        if (request.functions.empty() && request.against.empty() &&
            std::ranges::count(jobs, &routes, &Job::routes) == 0) {
            fail_at(routes.program().source.path, "there is nothing to verify; mark a function with VFX_EXPORT");
        }
    }
}

std::string reproduction(const Request& request, const Check& check, const std::string& device) {
    std::vector<std::string> words{"vfxgen", "verify", check.file,
                                   check.kind == "helpers" ? "--helpers" : "--function"};
    const auto add = [&](const char* flag, const std::vector<std::string>& values) {
        for (const std::string& value : values) {
            if (!value.empty()) {
                words.insert(words.end(), {flag, value});
            }
        }
    };
    if (check.kind != "helpers") {
        words.push_back(check.name);
    }
    add("--seed", {std::to_string(request.sampling.seed)});
    std::vector<std::string> targets;
    std::ranges::transform(request.targets, std::back_inserter(targets),
                           [](Target target) { return std::string(driver::name_of(target)); });
    add("--samples", {request.sampling.samples == Sampling{}.samples ? "" : std::to_string(request.sampling.samples)});
    add("--targets", {request.targets == Request{}.targets ? "" : join(targets, ",")});
    add("-I", request.configuration.include_directories);
    add("-D", request.configuration.defines);
    add("--generated", {request.generated});
    add("--against", request.against);
    const render::Settings& scene = request.scene;
    const auto point = [](const std::optional<scene::Float3>& p) {
        return p ? fmt::format("{},{},{}", (*p)[0], (*p)[1], (*p)[2]) : "";
    };
    add("--set", scene.assignments);
    add("--texture", {scene.texture});
    add("--scene", {scene.scene});
    add("--mesh", {scene.mesh});
    add("--size", {scene.size ? fmt::format("{}x{}", (*scene.size)[0], (*scene.size)[1]) : ""});
    add("--time", {scene.time ? float_literal(*scene.time) : ""});
    add("--eye", {point(scene.eye)});
    add("--look-at", {point(scene.look_at)});
    const ir::Conventions conventions = request.configuration.conventions;
    add("--clip-depth", {conventions.clip_minus_one ? "minus-one-to-one" : ""});
    for (const auto& [flag, is_set] : {std::pair("--orthographic", scene.orthographic),
                                       {"--flip-y", conventions.flip_y},
                                       {"--reversed-z", conventions.reversed_z}}) {
        if (is_set) {
            words.emplace_back(flag);
        }
    }
    add("--device", {request.device == "all" ? device : request.device});
    std::ranges::transform(words, words.begin(), shell_quote);
    return join(words, " ");
}

Check run_job(const Job& job, Sampling sampling, const gpu::Device& device) {
    if (job.is_for_helpers) {
        return check_helpers(*job.routes, job.targets, sampling, device);
    }
    if (job.entry != nullptr) {
        return check_entry({*job.routes, *job.set, *job.entry, device, sampling.samples}, job.targets);
    }
    if (job.targets.empty()) {
        return {.file = job.routes->program().source.path,
                .name = ir::written_name(job.routes->module().functions[job.function]),
                .verdict = Verdict::NotRun,
                .note = "the port lacks it"};
    }
    return check_function(*job.routes, job.function, job.targets, sampling, device);
}

std::vector<std::string> device_names(const std::string& wanted) {
    std::vector<std::string> names;
    if (wanted == "all") {
        std::ranges::transform(gpu::list_devices(), std::back_inserter(names), &gpu::DeviceInfo::name);
    }
    return names.empty() ? std::vector{wanted} : names;
}

} // namespace

Report verify(Request request) {
    request.targets = driver::runnable(request.targets, request.generated);
    const std::vector<driver::Program> programs = driver::load_all(request.paths, request.configuration, request.jobs);
    std::vector<Routes> all;
    all.reserve(programs.size());
    std::vector<Job> jobs;
    for (const driver::Program& program : programs) {
        plan(request,
             all.emplace_back(program, Written(program, request.targets, request.generated, ports_of(request))), jobs);
        plan_entries(request, all.back(), jobs);
    }
    require_work(request, all, jobs);
    for (auto routes = all.begin(); request.helpers && routes != all.end(); ++routes) {
        const auto last = std::ranges::find(jobs.rbegin(), jobs.rend(), &*routes, &Job::routes);
        jobs.insert(last.base(),
                    {.routes = &*routes, .function = 0, .targets = request.targets, .is_for_helpers = true});
    }

    Report report{request.sampling.seed, request.sampling.samples};
    const std::vector<std::string> devices = device_names(request.device);
    std::mutex progress_mutex;
    std::size_t done = 0;
    for (const std::string& name : devices) {
        const gpu::Device device(name);
        std::vector<Check> checks(jobs.size());
        run_tasks(jobs.size(), request.jobs, [&](std::size_t i) {
            const Job& job = jobs[i];
            checks[i] = run_job(job, request.sampling, device);
            if (!checks[i].pictures.empty()) {
                write_files(request.pictures, checks[i].pictures);
                std::vector<std::string> paths;
                for (const auto& [file, content] : checks[i].pictures) {
                    paths.push_back((std::filesystem::path(request.pictures) / file).string());
                }
                checks[i].findings.at(0).details.emplace_back("pictures", join(paths, "\n"));
            }
            for (Finding& finding : checks[i].findings) {
                finding.details.emplace_back("reproduce", reproduction(request, checks[i], device.info().name));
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
