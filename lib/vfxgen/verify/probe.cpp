#include "vfxgen/verify/probe.hpp"

#include "vfxgen/verify/findings.hpp"
#include "vfxgen/verify/values.hpp"

namespace vfxgen::verify {

Probe::Probe(const Bench& bench)
    : bench_(bench), unit_(bench.routes.program().unit), stages_(unit_.pipeline), model_(unit_, bench.entry.source) {
    subject_.accuracy = accuracy_of(unit_.module.functions[bench.entry.source.function]);
    subject_.model = [this](std::size_t sample) {
        return [this, at = locate(sample)](model::Trial trial, std::span<double> outputs) {
            return evaluate(at, trial, outputs);
        };
    };
}

void Probe::add_rounds(render::Variation variation, std::size_t most, const std::function<std::size_t()>& count) {
    variation.reduces_textures = true;
    const bool may_draw_streams = variation.draws_streams;
    for (; variation.round < most && (subject_.samples < bench_.samples || variation.round < 2); ++variation.round) {
        variation.draws_streams = may_draw_streams && variation.round % 2 == 1;
        render::Inputs& inputs = rounds_.emplace_back(bench_.set.inputs(variation));
        for (const pipeline::StageFunction& earlier : stages_.computes) {
            if (earlier.function == bench_.entry.source.function) {
                break;
            }
            render::Reference(unit_, bench_.routes.source()).compute(earlier, inputs);
        }
        packed_.push_back(bench_.routes.fresh_host().pack(inputs));
        starts_.push_back(subject_.samples += count());
    }
}

Probe::Position Probe::locate(std::size_t sample) const {
    const auto next = std::ranges::upper_bound(starts_, sample);
    return {static_cast<std::size_t>(next - starts_.begin() - 1), sample - *(next - 1)};
}

Words Probe::each_round(const std::function<Words(std::size_t, render::Packed&)>& run) const {
    Words all;
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        render::Packed memory = packed_[round];
        std::ranges::copy(run(round, memory), std::back_inserter(all));
    }
    return all;
}

Words Probe::on_cpu(const cpu::NativeModule& native) const {
    const std::size_t words = subject_.outputs.size();
    return cpu::run_isolated(rounds_.size(), subject_.samples * words, [&](std::size_t round, std::span<ir::Word> all) {
        std::ranges::copy(run_round({unit_, native, cpu::run_nested}, round),
                          all.subspan(starts_[round] * words).begin());
    });
}

std::string Probe::describe_sample(std::size_t sample) const { return describe(locate(sample)); }

std::string Probe::describe_arguments(const pipeline::StageFunction& stage, const Words& arguments) const {
    const ir::Function& function = unit_.module.functions[stage.function];
    ir::Record shown = ir::inputs_of(unit_.module, function);
    // The camera's forty numbers would bury the rest.
    std::erase_if(shown.slots, [&](const ir::Slot& slot) {
        const ir::Marker* provided =
            slot.type.is_struct() ? unit_.module.struct_of(slot.type).marker("provided") : nullptr;
        return provided != nullptr && (provided->words == std::vector<std::string>{"camera"} ||
                                       provided->words == std::vector<std::string>{"object"});
    });
    return describe_inputs(unit_.module, shown, arguments);
}

} // namespace vfxgen::verify
