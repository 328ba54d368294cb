#include "vfxgen/verify/plan.hpp"

#include "vfxgen/ir/signature.hpp"
#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/run/readers/compilers.hpp"
#include "vfxgen/support/error.hpp"

#include <algorithm>

namespace vfxgen::verify {
namespace {

bool is_named(const ir::Function& function, const std::string& name) {
    return name == function.name || name == ir::written_name(function);
}

bool is_wanted(const Request& request, const ir::Function& function) {
    return request.functions.empty() ||
           std::ranges::any_of(request.functions, [&](const std::string& name) { return is_named(function, name); });
}

bool checks(const Job& job, const std::string& name) {
    const std::vector<ir::Function>& functions = job.routes->module().functions;
    if (const auto* work = std::get_if<EntryJob>(&job.work)) {
        return is_named(functions[work->entry->source.function], name);
    }
    const auto* work = std::get_if<FunctionJob>(&job.work);
    return work != nullptr && is_named(functions[work->function], name);
}

void plan_functions(const Request& request, const Columns& columns, const Routes& routes, std::vector<Job>& jobs) {
    const Written& written = routes.written();
    // Reading here makes a missing file bad input, not a target that differs.
    std::vector<std::pair<Column, std::string>> texts;
    for (const Column& column : columns) {
        if (column->target().has_library()) {
            texts.emplace_back(column, written.include_file(column->target()).text);
        }
    }
    for (const std::uint32_t index : ir::exported_functions(routes.module())) {
        const ir::Function& function = routes.module().functions[index];
        Job job{&routes, {}, FunctionJob{index}};
        for (const auto& [column, text] : texts) {
            if (request.against.empty() ||
                readers::mentions_function(text, written.name_in(column->target(), function))) {
                job.columns.push_back(column);
            }
        }
        if ((!job.columns.empty() || (!request.against.empty() && request.functions.empty())) &&
            is_wanted(request, function)) {
            jobs.push_back(std::move(job));
        }
    }
}

/// A file that is missing or in an unknown encoding is bad input, not a target that differs.
void require_readable(const Routes& routes, const pipeline::Entry& entry, const Columns& columns) {
    for (const Column& column : columns) {
        if (column->target().has_entry(routes.program().unit.pipeline, entry)) {
            routes.written().entry_file(column->target(), entry);
        }
    }
}

void plan_entries(const Request& request, const Columns& columns, const Routes& routes, std::vector<Job>& jobs) {
    const targets::Unit& unit = routes.program().unit;
    draw::Settings settings = request.scene;
    settings.seed = request.sampling.seed;
    std::shared_ptr<const draw::Scenery> stages;
    for (const pipeline::Entry& entry : unit.pipeline.entries) {
        if (request.against.empty() && is_wanted(request, unit.module.functions[entry.source.function])) {
            require_readable(routes, entry, columns);
            stages = stages ? stages : std::make_shared<const draw::Scenery>(unit, settings);
            jobs.push_back({&routes, columns, EntryJob{&entry, stages}});
        }
    }
}

void require_work(const Request& request, const std::vector<Routes>& programs, const std::vector<Job>& all) {
    std::vector<Job> jobs = all;
    std::erase_if(jobs, [](const Job& job) { return std::holds_alternative<HelpersJob>(job.work); });
    for (const std::string& name : request.functions) {
        if (std::ranges::none_of(jobs, [&](const Job& job) { return checks(job, name); })) {
            fail(ExitStatus::BadInput, "there is no exported function or stage '{}' to verify", name);
        }
    }
    for (const auto& [target, path] : ports_of(request)) {
        if (std::ranges::none_of(jobs, [target = target](const Job& job) {
                return std::ranges::any_of(job.columns,
                                           [&](const Column& column) { return &column->target() == target; });
            })) {
            fail_at(
                path,
                "this defines none of the exported functions; give your function the name that it has in the source");
        }
    }
    for (const Routes& routes : programs) {
        if (request.functions.empty() && request.against.empty() &&
            std::ranges::count(jobs, &routes, &Job::routes) == 0) {
            fail_at(routes.program().source.path, "there is nothing to verify; mark a function with VFX_EXPORT");
        }
    }
}

} // namespace

readers::PortFiles ports_of(const Request& request) {
    readers::PortFiles ports;
    for (const std::string& path : request.against) {
        if (!ports.emplace(&readers::target_of_port(path), path).second) {
            fail_at(path, "another file is given for the same language; check them in separate runs");
        }
    }
    return ports;
}

Columns columns_of(const Request& request) {
    const readers::PortFiles ports = ports_of(request);
    const auto is_ported = [&](const targets::Target& target) { return ports.contains(&target); };
    Columns columns = readers::built_in_readers(ports.empty() ? request.targets : targets::targets_where(is_ported));
    for (const Column& column : readers::find_compilers(request.compilers, request.configuration.on_stuck)) {
        if (ports.empty() || is_ported(column->target())) {
            columns.push_back(column);
        }
    }
    return columns;
}

std::vector<Job> plan(const Request& request, const Columns& columns, const std::vector<Routes>& programs) {
    std::vector<Job> jobs;
    for (const Routes& routes : programs) {
        Columns own = columns;
        std::erase_if(own,
                      [&](const Column& column) { return routes.written().refusals().contains(&column->target()); });
        plan_functions(request, own, routes, jobs);
        plan_entries(request, own, routes, jobs);
        if (request.helpers) {
            jobs.push_back({&routes, own, HelpersJob{}});
        }
    }
    require_work(request, programs, jobs);
    return jobs;
}

} // namespace vfxgen::verify
