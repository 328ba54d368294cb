#include "vfxgen/verify/check_helpers.hpp"

#include "vfxgen/pipeline/derivatives.hpp"
#include "vfxgen/run/readers/definitions.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/run/readers/metal.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/call_samples.hpp"
#include "vfxgen/verify/error_model/domain.hpp"
#include "vfxgen/verify/findings.hpp"
#include "vfxgen/verify/values.hpp"
#include <fmt/core.h>

namespace vfxgen::verify {
namespace {

using readers::WrittenFile;

bool is_helper(const ir::Module& module, std::uint32_t index) {
    const ir::Function& function = module.functions[index];
    return !function.has(ir::Mark::Stage) && ir::outputs_of(module, function).size() > 0 &&
           ir::inputs_of(module, function).size() > 0 && !pipeline::find_derivative(module, index) &&
           std::ranges::none_of(function.parameters(),
                                [](const ir::Variable& each) { return each.type.is_resource(); });
}

/// Inputs on which no trial leaves an operation's domain, and the reference's results.
class HelperSamples {
public:
    HelperSamples(const Routes& reference, std::uint32_t index, Sampling sampling)
        : module_(reference.module()), function_(module_.functions[index]), samples_(module_, index) {
        draw(sampling);
        Subject subject = samples_.subject();
        subject.wild_samples = count() - count() / 10;
        subject.is_all_wild = true;
        is_sound_ = count() >= 10 && !judge_.emplace(std::move(subject)).survey().fault;
        oracle_ = is_sound_ ? reference.run_source(index)(samples_.inputs(), count()) : Words{};
    }

    std::size_t count() const { return samples_.count(); }
    bool is_sound() const { return is_sound_; }

    /// The input and both results, if they differ.
    std::optional<std::string> compare(const Runner& run, double& worst_error) {
        const Words actual = run(samples_.inputs(), count());
        const Comparison found = judge_->compare(oracle_, actual);
        worst_error = std::max(worst_error, found.worst_error);
        if (found.failures.empty()) {
            return std::nullopt;
        }
        const auto result_in = [&](Input all) {
            return describe_outputs(module_, function_, all.subspan(found.failures[0] * samples_.output_count()));
        };
        return fmt::format("gives {}, not {}, for {}", result_in(actual), result_in(oracle_),
                           describe_inputs(module_, samples_.record(), samples_.input(found.failures[0])));
    }

private:
    void draw(Sampling sampling) {
        const std::size_t width = samples_.record().size();
        const std::size_t wanted =
            std::clamp<std::size_t>(sampling.samples / 5, 200, std::max<std::size_t>(200, 400'000 / width));
        const Words drawn = error_model::Domain(module_, samples_.record())
                                .draw_wild(wanted, Random(sampling.seed ^ stable_hash(function_.name)));
        Words usable;
        for (std::size_t first = 0; first < drawn.size(); first += width) {
            const Input own = Input(drawn).subspan(first, width);
            if (!samples_.spread_of(own, 2).fault()) {
                usable.insert(usable.end(), own.begin(), own.end());
            }
        }
        const std::size_t count = usable.size() / width;
        samples_.set_inputs(std::move(usable), count);
    }

    const ir::Module& module_;
    const ir::Function& function_;
    CallSamples samples_;
    Words oracle_;
    std::optional<Judge> judge_;
    bool is_sound_ = false;
};

class HelpersCheck {
public:
    HelpersCheck(const Routes& routes, const vulkan::Device& device)
        : routes_(routes), unit_(routes.program().unit), device_(device),
          program_(exporting_helpers(routes.written().fresh_cpp())), reference_(program_, Written(program_, {}, "")) {}

    Check run(const std::set<Target>& targets, Sampling sampling) {
        Check check{.file = routes_.program().source.path, .name = "helpers", .kind = helpers_kind};
        for (const Target target : targets) {
            if (target != Target::Spv) {
                check.outcomes.push_back({target, Verdict::Agrees});
                read_files(target);
            }
        }
        for (std::uint32_t own = 0; own < unit_.module.functions.size(); ++own) {
            if (is_helper(unit_.module, own)) {
                examine(own, sampling, check);
            }
        }
        check.verdict = !check.findings.empty() ? Verdict::Differs
                        : check.samples > 0     ? Verdict::Agrees
                                                : Verdict::NotRun;
        if (check.verdict == Verdict::NotRun) {
            check.outcomes.clear();
            check.note = "there are none to call";
        }
        if (!left_out_.empty()) {
            check.note = "too few wild inputs have a defined result to check " + join(left_out_, ", ");
        }
        return check;
    }

private:
    struct File {
        WrittenFile whole;
        readers::Definitions parts;
        Once<ir::Module> metal{};
    };

    compiler::Program exporting_helpers(WrittenFile file) const {
        for (std::uint32_t i = 0; i < unit_.module.functions.size(); ++i) {
            file.text +=
                is_helper(unit_.module, i) && !unit_.module.functions[i].has(ir::Mark::Export)
                    ? fmt::format("VFX_EXPORT using {}::{};\n", unit_.identifier, unit_.module.functions[i].name)
                    : "";
        }
        return compiler::compile({file.path, file.text});
    }

    void read_files(Target target) {
        std::set<std::string> names{compiler::include_name(unit_, target)};
        for (const pipeline::Entry& entry : unit_.pipeline.entries) {
            if (compiler::has_entry(unit_, entry, target)) {
                names.insert(compiler::entry_name(unit_, entry, target));
            }
        }
        for (const std::string& name : names) {
            const WrittenFile file = routes_.written().file(name);
            files_[target].push_back({file, readers::find_definitions(file.text)});
        }
    }

    /// `code` is the helper with all that it calls.
    Runner runner_for(Target target, const File& file, const std::string& code, std::uint32_t index) {
        const readers::Expected expected{reference_.module(), reference_.module().functions[index]};
        if (target == Target::Cpp) {
            const cpu::NativeModule& native = written_cpp_.get([&] {
                const compiler::Program program = exporting_helpers(file.whole);
                return cpu::NativeModule(program.source, program.unit.module);
            });
            return [&native, own = readers::find_counterpart(native.module(), expected)](
                       std::span<const ir::Word> inputs, std::size_t count) { return native.run(own, inputs, count); };
        }
        const auto read_metal = [&] {
            std::vector<std::string> names = reference_.exported_names();
            std::erase_if(names, [&](const std::string& name) { return !file.parts.functions.contains(name); });
            return readers::read_metal(file.whole, names);
        };
        const readers::Syntax syntax = target == Target::Hlsl ? readers::Syntax::Hlsl : readers::Syntax::Glsl;
        return reference_.run_harness(
            target == Target::Msl
                ? readers::harness_for_module(file.metal.get(read_metal), true, expected)
                : readers::harness_for_text({file.whole.path, file.parts.types + code}, syntax, expected),
            index, device_);
    }

    void examine(std::uint32_t own, Sampling sampling, Check& check) {
        const ir::Function& function = unit_.module.functions[own];
        const std::uint32_t index = reference_.module().find_function(function.name).value();
        HelperSamples samples(reference_, index, sampling);
        if (!samples.is_sound()) {
            left_out_.push_back("'" + ir::written_name(function) + "'");
            return;
        }
        check.samples += samples.count();
        const std::vector<bool> reached = ir::reachable_from(unit_.module, {own});
        Details problems;
        std::vector<Outcome> differing;
        for (Outcome& outcome : check.outcomes) {
            // Most files of a language hold the very same text, which needs to run only once.
            std::set<std::string> seen;
            for (const File& file : files_.at(outcome.target)) {
                std::string code = file.parts.support;
                for (std::size_t i = 0; i < reached.size(); ++i) {
                    const auto part = file.parts.functions.find(unit_.module.functions[i].name);
                    code += reached[i] && part != file.parts.functions.end() ? part->second : "";
                }
                if (!file.parts.functions.contains(function.name) || !seen.insert(code).second) {
                    continue;
                }
                if (const auto problem = attempt([&] {
                        return samples.compare(runner_for(outcome.target, file, code, index), outcome.worst_error);
                    })) {
                    outcome.verdict = Verdict::Differs;
                    differing.push_back(outcome);
                    problems.emplace_back(title_of(outcome.target), file.whole.path + ": " + *problem);
                    break;
                }
            }
        }
        if (!problems.empty()) {
            check.findings.push_back(
                make_finding(unit_.module, function.at, describe_difference(differing, ir::written_name(function))));
            check.findings.back().details = std::move(problems);
        }
    }

    const Routes& routes_;
    const targets::Unit& unit_;
    const vulkan::Device& device_;
    compiler::Program program_;
    Routes reference_;
    std::map<Target, std::vector<File>> files_;
    Once<cpu::NativeModule> written_cpp_;
    std::vector<std::string> left_out_;
};

} // namespace

Check check_helpers(const Routes& routes, const std::set<Target>& targets, Sampling sampling,
                    const vulkan::Device& device) {
    return HelpersCheck(routes, device).run(targets, sampling);
}

} // namespace vfxgen::verify
