#include "vfxgen/verify/check_entry.hpp"

#include "vfxgen/pipeline/frame.hpp"
#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/findings.hpp"
#include "vfxgen/verify/portability.hpp"

namespace vfxgen::verify {
namespace {

class EntryCheck {
public:
    EntryCheck(const Bench& bench, const Columns& columns)
        : bench_(bench), unit_(bench.routes.program().unit),
          function_(unit_.module.functions[bench.entry.source.function]),
          check_{.file = bench.routes.program().source.path,
                 .name = ir::written_name(function_),
                 .kind = kind_of(bench.entry)} {
        for (const Column& column : columns) {
            if (column->target().has_entry(unit_.pipeline, bench.entry)) {
                check_.outcomes.push_back({column});
            }
        }
    }

    Check run() {
        if (bench_.entry.stage() == ir::Stage::Geometry && !bench_.device.info().has_geometry_stage) {
            return not_run("this device has no geometry shaders");
        }
        if (check_.outcomes.empty()) {
            return not_run("none of these targets has it");
        }
        try {
            for (const MakeProbe& make : probe_makers()) {
                if (check_.verdict != Verdict::Differs) {
                    examine(make);
                }
            }
        } catch (const vulkan::BeyondDevice& limit) {
            check_.is_beyond_device = true;
            return not_run(limit.reason());
        } catch (const cpu::Stopped& stop) {
            return not_run(fmt::format("an earlier stage {}", stop.what()));
        } catch (const opengl::Stopped& stop) {
            return without_fragments(stop.what());
        } catch (const opengl::Refused& refusal) {
            return without_fragments(refusal.what());
        }
        if (check_.samples == 0 && !check_.failed()) {
            std::ranges::for_each(check_.outcomes, [](Outcome& outcome) { outcome.verdict = Verdict::NotRun; });
            return not_run("it draws nothing in this scene");
        }
        runs_.conclude();
        return std::move(check_);
    }

private:
    using MakeProbe = std::function<std::unique_ptr<Probe>(const Bench&)>;

    Check not_run(std::string why) {
        check_.verdict = Verdict::NotRun;
        check_.note = std::move(why);
        return std::move(check_);
    }

    Check without_fragments(const std::string& problem) {
        for (Outcome& outcome : check_.outcomes) {
            runs_.attempt(outcome, [&] { return "cannot list the fragments: " + problem; });
        }
        check_.verdict = Verdict::Differs;
        runs_.explain(check_.findings.emplace_back(
            make_finding(unit_.module, function_.at, describe_difference(check_.outcomes, check_.name))));
        return std::move(check_);
    }

    std::vector<MakeProbe> probe_makers() const {
        const pipeline::StageFunction& stage = bench_.entry.source;
        switch (stage.stage) {
        case ir::Stage::Vertex: return {probe_vertices};
        case ir::Stage::Geometry: return {probe_triangles};
        case ir::Stage::Fragment: return {probe_pixels};
        case ir::Stage::Compute: break;
        }
        if (unit_.pipeline.has_teamwork()) {
            return {probe_dispatch};
        }
        std::vector<MakeProbe> makers;
        for (const std::uint32_t slot : pipeline::written_slots(unit_.module, stage)) {
            makers.emplace_back([slot](const Bench& bench) { return probe_buffer(bench, slot); });
        }
        return makers;
    }

    /// If a search finds parameters for branches that the rounds miss, the probe is made again with them.
    void examine(const MakeProbe& make) {
        Bench bench = bench_;
        std::unique_ptr<Probe> probe = make(bench);
        Judge judge(probe->subject());
        Survey survey = judge.survey();
        const bool may_hang = survey.fault && survey.fault->fault.stops();
        if (std::vector<draw::Inputs> steered = may_hang ? std::vector<draw::Inputs>{} : probe->steer();
            !steered.empty()) {
            bench.steered_rounds = std::move(steered);
            probe = make(bench);
            judge = Judge(probe->subject());
            survey = judge.survey();
        }
        judge_samples(*probe, judge, survey);
    }

    Case case_of(Probe& probe) const {
        std::vector<std::uint32_t> functions{bench_.entry.source.function};
        if (const auto& vertex = unit_.pipeline.vertex; vertex && bench_.entry.source.stage == ir::Stage::Geometry) {
            functions.push_back(vertex->function);
        }
        return {unit_.module, functions, probe.subject(), probe.machine(),
                [&probe](const Judge& judge, std::size_t sample, const auto&) {
                    return Witness{probe.describe_sample(sample), judge.spread(sample), probe.describe_fault(sample)};
                }};
    }

    void judge_samples(Probe& probe, Judge& judge, const Survey& survey) {
        check_.samples += probe.subject().samples;
        const Case judged = case_of(probe);
        report_risks(judged, judge, survey, check_);
        std::ranges::move(overflow_notes(unit_.module, probe.machine()), std::back_inserter(check_.notes));
        probe.leave_out_hazards(judge);
        try {
            if (survey.is_portable() || judge.uncompared_samples() < probe.subject().tame_samples()) {
                if (auto* sampled = dynamic_cast<SampledProbe*>(&probe)) {
                    compare(*sampled, judge, sampled->on_cpu(bench_.routes.source()));
                } else {
                    compare(dynamic_cast<ReplayingProbe&>(probe), judge);
                }
            }
        } catch (const cpu::Stopped& stop) {
            check_.verdict = Verdict::NotPortable;
            check_.is_portable = false;
            check_.findings.push_back(
                make_finding(unit_.module, function_.at, fmt::format("'{}' {}", check_.name, stop.what())));
        }
        report_coverage(judged, judge, check_);
        if (probe.subject().samples > 0) {
            check_.unreached = unreached_findings(unit_.module, function_, probe.machine());
        }
    }

    std::optional<std::string> check_host(const Probe& probe) const {
        if (&bench_.routes.written_host() == &bench_.routes.fresh_host()) {
            return std::nullopt;
        }
        for (std::size_t round = 0; round < probe.rounds().size(); ++round) {
            if (bench_.routes.written_host().pack(probe.rounds()[round]) != probe.packed()[round]) {
                return "its host code fills GPU memory otherwise than the shaders read it";
            }
        }
        return std::nullopt;
    }

    /// Holds only the warnings, each once.
    readers::Compiled compile_variants(const Reader& reader) const {
        std::vector<std::string> lines;
        for (const pipeline::Variant& variant : bench_.set.variants()) {
            const std::vector<std::string> earlier = lines;
            for (const std::string& line : split(bench_.routes.shader(bench_.entry, reader, variant).warnings, '\n')) {
                if (!line.empty() && std::ranges::count(earlier, line) == 0) {
                    lines.push_back(line);
                }
            }
        }
        return {.warnings = join(lines, "\n")};
    }

    void compare(ReplayingProbe& probe, const Judge& judge) {
        for (Outcome& outcome : check_.outcomes) {
            const Reader& reader = *outcome.reader;
            const bool is_native = reader.engine() == readers::Engine::Cpu;
            runs_.attempt(outcome, [&]() -> std::optional<std::string> {
                if (!is_native && !runs_.accept(compile_variants(reader), outcome)) {
                    return std::nullopt;
                }
                const std::optional<std::string> problem = probe.compare(reader, judge, outcome);
                return problem || !is_native ? problem : check_host(probe);
            });
        }
        for (const std::string& gap : probe.gaps()) {
            check_.notes.push_back(
                make_finding(unit_.module, function_.at, fmt::format("in '{}', {}", check_.name, gap), "note"));
        }
        if (runs_.has_problems()) {
            report_difference({});
        }
    }

    void compare(SampledProbe& probe, Judge& judge, const Words& oracle) {
        std::vector<std::pair<std::string_view, Words>> results;
        std::optional<std::size_t> first_failure;
        for (Outcome& outcome : check_.outcomes) {
            const Reader& reader = *outcome.reader;
            const bool is_native = reader.engine() == readers::Engine::Cpu;
            runs_.attempt(outcome, [&]() -> std::optional<std::string> {
                if (!is_native && !runs_.accept(compile_variants(reader), outcome)) {
                    return std::nullopt;
                }
                Words words = is_native ? probe.on_cpu(bench_.routes.written_host().native()) : probe.on_device(reader);
                const Words& actual = results.emplace_back(reader.title(), std::move(words)).second;
                const Comparison found = judge.compare(oracle, actual);
                outcome.worst_error = std::max(outcome.worst_error, found.worst_error);
                outcome.verdict = found.failures.empty() ? Verdict::Agrees : Verdict::Differs;
                if (!found.failures.empty()) {
                    first_failure = first_failure.value_or(found.failures[0]);
                    probe.illustrate(found.failures[0], oracle, actual, reader);
                    return std::nullopt;
                }
                const std::optional<std::string> whole = probe.check_whole(reader, actual, judge);
                return whole || !is_native ? whole : check_host(probe);
            });
        }
        if (!first_failure && !runs_.has_problems()) {
            return;
        }
        check_.pictures = probe.pictures();
        Details details;
        if (first_failure) {
            const auto result_in = [&](const Words& all) {
                return probe.describe_result(std::span(all).subspan(*first_failure * probe.subject().outputs.size()));
            };
            details = {{"input", probe.describe_sample(*first_failure)}, {"source", result_in(oracle)}};
            for (const auto& [title, words] : results) {
                details.emplace_back(title, result_in(words));
            }
        }
        report_difference(std::move(details));
    }

    void report_difference(Details details) {
        check_.verdict = Verdict::Differs;
        Finding& finding = check_.findings.emplace_back(
            make_finding(unit_.module, function_.at, describe_difference(check_.outcomes, check_.name)));
        finding.details = std::move(details);
        runs_.explain(finding);
        for (const Outcome& outcome : check_.outcomes) {
            note_edit(bench_.routes.written(), outcome,
                      bench_.routes.written().entry_file(outcome.reader->target(), bench_.entry), finding);
        }
    }

    const Bench& bench_;
    const targets::Unit& unit_;
    const ir::Function& function_;
    Check check_;
    ColumnRuns runs_{unit_.module, function_, check_};
};

/// Why a real OpenGL cannot run the entry, if it cannot.
std::optional<std::string> find_opengl_obstacle(const Bench& bench, const Reader& reader) {
    const pipeline::Pipeline& stages = bench.routes.program().unit.pipeline;
    if (!reader.target().has_form(stages, bench.entry)) {
        return std::nullopt;
    }
    const std::string& lack = reader.opengl().driver.info().obstacle;
    return bench.entry.stage() == ir::Stage::Fragment && !lack.empty()
               ? lack
               : reader.target().find_obstacle(stages, bench.entry);
}

/// A geometry shader runs only behind the same target's vertex shader, which may be lacking.
std::optional<std::string> find_vertex_obstacle(const Bench& bench, const targets::Target& target) {
    const pipeline::Pipeline& stages = bench.routes.program().unit.pipeline;
    if (bench.entry.stage() != ir::Stage::Geometry || !target.has_entry(stages, bench.entry)) {
        return std::nullopt;
    }
    const std::optional<std::string> why = target.find_obstacle(stages, *stages.find_entry(ir::Stage::Vertex, false));
    return why ? std::optional("it needs the vertex stage, and " + *why) : std::nullopt;
}

void add_column_not_run(const Bench& bench, const Column& column, const std::string& why, Check& check) {
    const ir::Module& module = bench.routes.module();
    check.outcomes.push_back({column});
    check.notes.push_back(make_finding(module, module.functions[bench.entry.source.function].at,
                                       fmt::format("{} did not run '{}': {}", column->title(), check.name, why),
                                       "note"));
}

/// Those of `more` that say something new.
void add_findings(std::vector<Finding> more, std::vector<Finding>& findings) {
    for (Finding& finding : more) {
        const auto is_same = [&](const Finding& other) {
            return other.message == finding.message && other.line == finding.line;
        };
        if (std::ranges::none_of(findings, is_same)) {
            findings.push_back(std::move(finding));
        }
    }
}

/// Adds what other columns found, on samples of their own.
void add_columns(Check other, Check& check) {
    // The first samples have settled what is portable, and OpenGL's need not say it again in other figures.
    if (check.samples > 0 && !check.is_portable) {
        std::erase_if(other.findings, [](const Finding& finding) { return finding.is_prediction; });
        std::erase_if(other.notes, [](const Finding& note) { return note.is_prediction; });
    }
    check.is_portable = check.is_portable && other.is_portable;
    const bool is_open = check.verdict == Verdict::NotRun ? !check.is_beyond_device
                                                          : !check.failed() && other.verdict != Verdict::NotRun;
    const bool has_own_risk = other.verdict == Verdict::NotPortable && !other.findings.empty();
    if (other.verdict == Verdict::Differs || (is_open && (other.verdict != Verdict::NotPortable || has_own_risk))) {
        check.verdict = other.verdict;
        check.note = other.note;
    }
    if (check.samples == 0) {
        check.samples = other.samples;
        check.threshold_samples = other.threshold_samples;
        check.uncompared_samples = other.uncompared_samples;
        check.unreached = std::move(other.unreached);
    }
    std::ranges::move(other.outcomes, std::back_inserter(check.outcomes));
    add_findings(std::move(other.findings), check.findings);
    add_findings(std::move(other.notes), check.notes);
    if (check.accepted.empty()) {
        check.accepted = std::move(other.accepted);
    }
    check.pictures.merge(other.pictures);
}

} // namespace

std::string kind_of(const pipeline::Entry& entry) {
    return entry.is_pulled ? "geometry as vertex" : std::string(ir::name_of(entry.stage()));
}

Check check_entry(const Bench& bench, const Columns& columns) {
    Columns on_device;
    Columns on_own_fragments;
    std::vector<std::pair<Column, std::string>> hindered;
    for (const Column& column : columns) {
        if (const std::optional<std::string> lack = find_vertex_obstacle(bench, column->target())) {
            hindered.emplace_back(column, *lack);
        } else if (column->engine() != readers::Engine::OpenGl) {
            on_device.push_back(column);
        } else if (const std::optional<std::string> why = find_opengl_obstacle(bench, *column)) {
            hindered.emplace_back(column, *why);
        } else {
            (bench.entry.stage() == ir::Stage::Fragment ? on_own_fragments : on_device).push_back(column);
        }
    }
    Check check = EntryCheck(bench, on_device).run();
    if (!on_own_fragments.empty()) {
        Bench own = bench;
        own.rasteriser = &on_own_fragments[0]->opengl().driver;
        add_columns(EntryCheck(own, on_own_fragments).run(), check);
    }
    for (const auto& [column, why] : hindered) {
        add_column_not_run(bench, column, why, check);
    }
    return check;
}

} // namespace vfxgen::verify
