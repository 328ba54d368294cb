#include "vfxgen/verify/check_entry.hpp"

#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/verify/findings.hpp"

namespace vfxgen::verify {
namespace {

class EntryCheck {
public:
    EntryCheck(const Bench& bench, const std::set<Target>& targets)
        : bench_(bench), unit_(bench.routes.program().unit),
          function_(unit_.module.functions[bench.entry.source.function]),
          check_{.file = bench.routes.program().source.path,
                 .name = ir::written_name(function_),
                 .kind = bench.entry.is_pulled ? "geometry as vertex" : std::string(ir::name_of(bench.entry.stage()))} {
        for (const Target target : targets) {
            if (compiler::has_entry(unit_, bench.entry, target)) {
                check_.outcomes.push_back({target});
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
        std::vector<std::unique_ptr<Probe>> probes;
        try {
            probes = make_probes();
        } catch (const cpu::Stopped& stop) {
            return not_run(fmt::format("an earlier stage {}", stop.what()));
        }
        for (auto probe = probes.begin(); probe != probes.end() && !check_.failed(); ++probe) {
            examine(**probe);
        }
        if (check_.samples == 0 && !check_.failed()) {
            std::ranges::for_each(check_.outcomes, [](Outcome& outcome) { outcome.verdict = Verdict::NotRun; });
            return not_run("it draws nothing in this scene");
        }
        return std::move(check_);
    }

private:
    Check not_run(std::string why) {
        check_.verdict = Verdict::NotRun;
        check_.note = std::move(why);
        return std::move(check_);
    }

    std::vector<std::unique_ptr<Probe>> make_probes() const {
        std::vector<std::unique_ptr<Probe>> probes;
        const pipeline::StageFunction& stage = bench_.entry.source;
        for (std::size_t i = 0; stage.stage == ir::Stage::Compute && i < stage.arguments.size(); ++i) {
            if (const ir::Type type = function_.locals[i].type;
                type.kind == ir::TypeKind::Buffer && unit_.module.array(type).writable) {
                probes.push_back(probe_buffer(bench_, stage.arguments[i].slot));
            }
        }
        if (stage.stage != ir::Stage::Compute) {
            probes.push_back(std::array{probe_vertices, probe_triangles,
                                        probe_pixels}[static_cast<std::size_t>(stage.stage)](bench_));
        }
        return probes;
    }

    void examine(Probe& probe) {
        check_.samples += probe.subject().samples;
        Judge judge(probe.subject());
        const Survey survey = judge.survey();
        try {
            if (survey.fault) {
                check_.verdict = Verdict::NotPortable;
                check_.findings.push_back(fault_finding(unit_.module, function_, survey.fault->fault,
                                                        probe.describe_sample(survey.fault->sample)));
            } else if (!survey.is_portable()) {
                check_.verdict = Verdict::NotPortable;
                Finding& finding = check_.findings.emplace_back(spread_finding(unit_.module, function_, probe.subject(),
                                                                               survey, probe.machine(),
                                                                               probe.describe_sample(survey.wide[0])));
                finding.details.emplace(finding.details.end() - 1, "spread",
                                        describe_spread(judge, judge.spread(survey.wide[0])));
            } else {
                compare(probe, judge, probe.on_cpu(bench_.routes.source()));
                check_.threshold_samples += judge.threshold_samples();
                check_.unreached = probe.subject().samples > 0
                                       ? unreached_findings(unit_.module, function_, probe.machine())
                                       : std::vector<Finding>{};
            }
        } catch (const cpu::Stopped& stop) {
            check_.verdict = Verdict::NotPortable;
            check_.findings.push_back(
                make_finding(unit_.module, function_.at, fmt::format("'{}' {}", check_.name, stop.what())));
        }
    }

    std::optional<std::string> check_host(const Probe& probe) const {
        for (std::size_t round = 0;
             &bench_.routes.written_host() != &bench_.routes.fresh_host() && round < probe.rounds().size(); ++round) {
            if (bench_.routes.written_host().pack(probe.rounds()[round]) != probe.packed()[round]) {
                return "its host code fills GPU memory otherwise than the shaders read it";
            }
        }
        return std::nullopt;
    }

    void compare(Probe& probe, Judge& judge, const Words& oracle) {
        Details problems;
        std::vector<std::pair<Target, Words>> results;
        std::optional<std::size_t> first_failure;
        for (Outcome& outcome : check_.outcomes) {
            const Target target = outcome.target;
            outcome.verdict = Verdict::Differs;
            const std::optional<std::string> problem = attempt([&]() -> std::optional<std::string> {
                const Words& actual =
                    results
                        .emplace_back(target, target == Target::Cpp
                                                  ? probe.on_cpu(bench_.routes.written_host().native())
                                                  : probe.on_device(target))
                        .second;
                const Comparison found = judge.compare(oracle, actual);
                outcome.worst_error = std::max(outcome.worst_error, found.worst_error);
                if (!found.failures.empty()) {
                    first_failure = first_failure.value_or(found.failures[0]);
                    probe.illustrate(found.failures[0], oracle, actual, target);
                    return std::nullopt;
                }
                std::optional<std::string> whole = probe.check_whole(target, actual, judge);
                whole = whole || target != Target::Cpp ? whole : check_host(probe);
                outcome.verdict = whole ? Verdict::Differs : Verdict::Agrees;
                return whole;
            });
            if (problem) {
                problems.emplace_back(title_of(target), *problem);
            }
        }
        if (!first_failure && problems.empty()) {
            return;
        }
        check_.verdict = Verdict::Differs;
        check_.pictures = probe.pictures();
        Finding& finding = check_.findings.emplace_back(
            make_finding(unit_.module, function_.at, describe_difference(check_.outcomes, check_.name)));
        if (first_failure) {
            const auto result_in = [&](const Words& all) {
                return probe.describe_result(std::span(all).subspan(*first_failure * probe.subject().outputs.size()));
            };
            finding.details = {{"input", probe.describe_sample(*first_failure)}, {"source", result_in(oracle)}};
            for (const auto& [target, words] : results) {
                finding.details.emplace_back(title_of(target), result_in(words));
            }
        }
        std::ranges::move(problems, std::back_inserter(finding.details));
        for (const Outcome& outcome : check_.outcomes) {
            note_edit(bench_.routes.written(), outcome, compiler::entry_name(unit_, bench_.entry, outcome.target),
                      finding);
        }
    }

    const Bench& bench_;
    const targets::Unit& unit_;
    const ir::Function& function_;
    Check check_;
};

} // namespace

Check check_entry(const Bench& bench, const std::set<Target>& targets) { return EntryCheck(bench, targets).run(); }

} // namespace vfxgen::verify
