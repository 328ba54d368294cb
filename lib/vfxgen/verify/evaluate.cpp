#include "vfxgen/verify/evaluate.hpp"

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/platform/platform.hpp"
#include "vfxgen/run/cpu/sandbox.hpp"
#include "vfxgen/run/readers/built_in.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/verify/error_model/machine.hpp"
#include "vfxgen/verify/values.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::verify {
namespace {

constexpr std::size_t max_case_bytes = std::size_t{64} << 20U;
constexpr std::size_t max_cases = 1'000'000;

std::uint32_t find_export(const ir::Module& module, const std::string& name) {
    std::vector<std::string> names;
    for (const std::uint32_t index : ir::exported_functions(module)) {
        if (names.emplace_back(ir::written_name(module.functions[index])) == name ||
            module.functions[index].name == name) {
            return index;
        }
    }
    fail_at(module.files.at(0).path, "there is no exported function '{}'; {}", name,
            names.empty() ? "mark it with VFX_EXPORT" : "choose from " + join(names, ", "));
}

} // namespace

Cases::Cases(const Routes& routes, const std::string& function, const std::string& text, const std::string& path)
    : routes_(routes), index_(find_export(routes.module(), function)), function_(routes.module().functions[index_]),
      record_(ir::inputs_of(routes.module(), function_)) {
    const ir::Json cases = ir::parse_json(text, path);
    if (!cases.is_array() || cases.size() > max_cases) {
        fail_at(path, "the cases should be an array of at most {} argument arrays, such as [[1, [0, 1, 0]]]",
                max_cases);
    }
    for (const ir::Json& arguments : cases) {
        ++count_;
        if (!arguments.is_array() || arguments.size() != record_.slots.size()) {
            fail_at(path, "case {} should be an array of the {} argument{} of '{}'", count_, record_.slots.size(),
                    record_.slots.size() == 1 ? "" : "s", function);
        }
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const ir::Slot& slot = record_.slots[i];
            ir::from_json(routes.module(), slot.entity, slot.type, arguments[i],
                          fmt::format("{}: error: case {}: {}", path, count_, ir::written_name(slot.entity)), inputs_);
        }
    }
    screen();
}

std::string Cases::describe(std::size_t which) const {
    return fmt::format("case {} of '{}' ({})", which + 1, ir::written_name(function_),
                       describe_inputs(routes_.module(), record_, std::span(inputs_).subspan(which * record_.size())));
}

void Cases::screen() {
    error_model::Machine machine(routes_.module(), index_);
    std::vector<double> outputs(ir::outputs_of(routes_.module(), function_).size());
    std::set<ir::Location> warned;
    for (std::size_t i = 0; i < count_; ++i) {
        const std::optional<error_model::Fault> fault =
            machine.run(std::span(inputs_).subspan(i * record_.size()), error_model::nominal, outputs);
        if (!fault || (!fault->stops() && !warned.insert(fault->at).second)) {
            continue;
        }
        const std::string text =
            ir::render_diagnostic(routes_.module(), fault->at, fault->stops() ? "error" : "warning",
                                  fault->description() + ", in " + describe(i));
        if (fault->problem == error_model::Problem::EndlessLoop) {
            endless_ = trim(text);
            return;
        }
        if (fault->stops()) {
            throw Error(ExitStatus::CheckFailed, std::string(trim(text)));
        }
        warnings_ += text;
    }
}

std::string Cases::run(const Runner& runner) const {
    Words outputs;
    try {
        outputs = count_ == 0 ? Words{} : runner(inputs_, count_);
    } catch (const cpu::Stopped& stop) {
        throw Error(ExitStatus::CheckFailed,
                    std::string(trim(ir::render_diagnostic(routes_.module(), function_.at, "error",
                                                           describe(stop.step) + " " + stop.what()))));
    }
    std::vector<std::string> lines;
    lines.reserve(count_);
    for (std::size_t i = 0; i < count_; ++i) {
        lines.push_back(
            describe_outputs(routes_.module(), function_, std::span(outputs).subspan(i * (outputs.size() / count_))));
    }
    return "[" + join(lines, ",\n ") + "]\n";
}

std::string Cases::run_source() const { return run(routes_.run_source(index_)); }

std::string Cases::run_generated_cpp() const { return run(routes_.run_generated_cpp(index_)); }

std::string Cases::run_on_device(const Reader& reader, const vulkan::Device& device) const {
    if (!endless_.empty()) {
        throw Error(ExitStatus::CheckFailed, endless_);
    }
    return run(routes_.run_harness(reader, routes_.harness(reader, index_), index_, device));
}

Evaluation evaluate(const EvalRequest& request) {
    const bool is_source = request.target == "source";
    const targets::Targets targets =
        is_source ? targets::Targets{} : readers::runnable({&targets::target_named(request.target)}, request.generated);
    const Column reader = is_source ? nullptr : readers::built_in_reader(*targets[0]);
    const compiler::Program program = compiler::load(request.path, request.configuration);
    const Routes routes(program, Written(program, targets, request.generated));
    const bool is_piped = request.input == "-";
    const Cases cases(routes, request.function,
                      read_text(is_piped ? platform::standard_input_path().string() : request.input, max_case_bytes),
                      is_piped ? "<stdin>" : request.input);
    return {is_source ? cases.run_source()
            : reader->engine() == readers::Engine::Cpu
                ? cases.run_generated_cpp()
                : cases.run_on_device(*reader, vulkan::Device(request.device, request.configuration.on_stuck)),
            cases.warnings()};
}

} // namespace vfxgen::verify
