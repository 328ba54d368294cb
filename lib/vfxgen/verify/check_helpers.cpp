#include "vfxgen/verify/check_helpers.hpp"

#include "vfxgen/pipeline/derivatives.hpp"
#include "vfxgen/run/readers/harness.hpp"
#include "vfxgen/targets/cross/chunks.hpp"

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

    Check run(const Columns& columns, Sampling sampling) {
        Check check{.file = routes_.program().source.path, .name = "helpers", .kind = helpers_kind};
        for (const Column& column : columns) {
            if (column->target().has_library()) {
                check.outcomes.push_back({column, Verdict::Agrees});
                read_files(*column);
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
        cross::Chunks chunks;
        Once<readers::Library> library{}; ///< If its reader takes it whole.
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

    void read_files(const Reader& reader) {
        const targets::Target& target = reader.target();
        const auto add = [&](const WrittenFile& file) {
            files_[&reader].push_back({file, cross::split_chunks(file.text)});
        };
        add(routes_.written().include_file(target));
        for (const pipeline::Entry& entry : unit_.pipeline.entries) {
            if (target.files.stages == targets::Stages::InOwnFiles && target.has_entry(unit_.pipeline, entry)) {
                add(routes_.written().entry_file(target, entry));
            }
        }
    }

    Runner native_runner(const File& file, const readers::Expected& expected) const {
        const cpu::NativeModule& native = written_cpp_.get([&] {
            const compiler::Program program = exporting_helpers(file.whole);
            return cpu::NativeModule(program.source, program.unit.module);
        });
        return [&native, own = readers::find_counterpart(native.module(), expected)](
                   std::span<const ir::Word> inputs, std::size_t count) { return native.run(own, inputs, count); };
    }

    /// `excerpt` is the helper with all that it needs.
    readers::Compiled harness(const Reader& reader, const File& file, const std::string& excerpt,
                              const readers::Expected& expected) const {
        if (!reader.reads_entry_files()) {
            return reader.read_library({file.whole.path, excerpt}, {expected.name})(expected);
        }
        const auto read_whole = [&] {
            std::vector<std::string> names = reference_.exported_names(reader.target());
            std::erase_if(names, [&](const std::string& name) {
                return std::ranges::count(file.chunks, name, &cross::Chunk::name) == 0;
            });
            return reader.read_library(file.whole, names);
        };
        return file.library.get(read_whole)(expected);
    }

    /// Returns how the helper differs in the first of the column's files where it does.
    std::optional<std::string> compare(HelperSamples& samples, std::uint32_t index, Outcome& outcome,
                                       ColumnRuns& runs) {
        const Reader& reader = *outcome.reader;
        const ir::Function& helper = reference_.module().functions[index];
        const readers::Expected expected{reference_.module(), helper, reader.target().function_name(helper)};
        const auto differs_in = [&](const File& file, const Runner& runner) {
            const std::optional<std::string> difference = samples.compare(runner, outcome.worst_error);
            return difference ? std::optional(file.whole.path + ": " + *difference) : std::nullopt;
        };
        // Most files of a language hold the very same text, which needs to run only once.
        std::set<std::string> seen{""};
        for (const File& file : files_.at(&reader)) {
            if (reader.engine() == readers::Engine::Cpu) {
                return differs_in(file, native_runner(file, expected));
            }
            const std::string excerpt = cross::excerpt_for(file.chunks, expected.name);
            if (!seen.insert(excerpt).second) {
                continue;
            }
            if (readers::Compiled compiled = harness(reader, file, excerpt, expected); runs.accept(compiled, outcome)) {
                if (auto difference =
                        differs_in(file, reference_.run_harness(reader, std::move(compiled), index, device_))) {
                    return difference;
                }
            }
        }
        return std::nullopt;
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
        ColumnRuns runs(unit_.module, function, check);
        std::vector<Outcome> own_outcomes;
        for (Outcome& outcome : check.outcomes) {
            Outcome& found = own_outcomes.emplace_back(Outcome{outcome.reader, Verdict::Agrees});
            runs.attempt(found, [&] { return compare(samples, index, found, runs); });
            outcome.worst_error = std::max(outcome.worst_error, found.worst_error);
            if (outcome.verdict != Verdict::Differs && found.verdict != Verdict::Agrees) {
                outcome.verdict = found.verdict;
            }
        }
        if (runs.has_problems()) {
            runs.explain(check.findings.emplace_back(make_finding(
                unit_.module, function.at, describe_difference(own_outcomes, ir::written_name(function)))));
        }
    }

    const Routes& routes_;
    const targets::Unit& unit_;
    const vulkan::Device& device_;
    compiler::Program program_;
    Routes reference_;
    std::map<const Reader*, std::vector<File>> files_;
    Once<cpu::NativeModule> written_cpp_;
    std::vector<std::string> left_out_;
};

} // namespace

Check check_helpers(const Routes& routes, const Columns& columns, Sampling sampling, const vulkan::Device& device) {
    return HelpersCheck(routes, device).run(columns, sampling);
}

} // namespace vfxgen::verify
