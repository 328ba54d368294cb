#include "vfxgen/verify/probe.hpp"

#include "vfxgen/verify/findings.hpp"
#include "vfxgen/verify/values.hpp"
#include "vfxgen/verify/wild.hpp"

namespace vfxgen::verify {

Probe::Probe(const Bench& bench)
    : bench_(bench), unit_(bench.routes.program().unit), stages_(unit_.pipeline), model_(unit_, bench.entry.source) {
    subject_.accuracy = accuracy_of(unit_.module.functions[bench.entry.source.function]);
    subject_.model = [this](std::size_t sample) {
        return [this, at = locate(sample)](error_model::Trial trial, std::span<double> outputs) {
            machine().set_tame(!is_wild(at.round));
            return evaluate(at, trial, outputs);
        };
    };
}

void Probe::make_rounds(draw::Variation variation, std::size_t samples_per_round) {
    constexpr std::size_t most_rounds = 256;
    constexpr std::size_t usual_wild_rounds = 32;
    constexpr std::size_t many_vertices = 200'000;
    // A uniform has one value in each round, so many small rounds find more than a few large ones.
    const std::size_t wanted = std::min(bench_.samples / samples_per_round, most_rounds) * 3 / 4;
    const bool may_draw_streams = variation.draws_streams;
    variation.reduces_textures = true;
    for (; variation.round < 2 ||
           (variation.round < wanted && variation.round * rounds_[0].invocation_count() < many_vertices);
         ++variation.round) {
        variation.draws_streams = may_draw_streams && variation.round % 2 == 1;
        rounds_.push_back(bench_.set.inputs(variation));
    }
    tame_rounds_ = rounds_.size();
    wild_rounds_ = std::min({3 * wanted, 3 * tame_rounds_, std::max(wanted, usual_wild_rounds)});
    run_earlier_computes();
    for (const draw::Inputs& inputs : rounds_) {
        packed_.push_back(bench_.routes.fresh_host().pack(inputs));
    }
}

void Probe::add_wild_rounds(const std::function<bool(const draw::Inputs&)>& admit) {
    for (std::size_t i = 0; i < wild_rounds_; ++i) {
        // Round 0 has mip levels, whose freedom would hide faults.
        draw::Inputs inputs = wild_inputs(unit_, bench_.set.settings(), rounds_[1 + i % (tame_rounds_ - 1)], i);
        if (admit(inputs)) {
            packed_.push_back(bench_.routes.fresh_host().pack(inputs));
            rounds_.push_back(std::move(inputs));
        }
    }
}

void Probe::run_earlier_computes() {
    const std::span earlier(stages_.computes.begin(), std::ranges::find(stages_.computes, bench_.entry.source.function,
                                                                        &pipeline::StageFunction::function));
    if (earlier.empty()) {
        return;
    }
    const auto joined = [](const draw::Inputs& inputs) {
        Words all;
        std::ranges::for_each(inputs.values,
                              [&](const Words& words) { all.insert(all.end(), words.begin(), words.end()); });
        return all;
    };
    const std::vector<Words> results = run_natively(
        bench_.routes.source(), [&](std::size_t round) { return joined(rounds_[round]).size(); },
        [&](const draw::Reference& reference, std::size_t round) {
            for (const pipeline::StageFunction& stage : earlier) {
                reference.compute(stage, rounds_[round]);
            }
            return joined(rounds_[round]);
        });
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        auto next = results[round].begin();
        for (Words& words : rounds_[round].values) {
            next = std::ranges::copy_n(next, std::ssize(words), words.begin()).in;
        }
    }
}

void Probe::count_samples(const std::function<std::size_t(std::size_t round)>& count) {
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        starts_.push_back(subject_.samples += count(round));
    }
    subject_.wild_samples = subject_.samples - starts_[tame_rounds_];
}

std::vector<Words>
Probe::run_natively(const cpu::NativeModule& native, const std::function<std::size_t(std::size_t round)>& size,
                    const std::function<Words(const draw::Reference&, std::size_t round)>& run) const {
    std::vector<std::size_t> ends{0};
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        ends.push_back(ends.back() + size(round));
    }
    const Words all =
        cpu::run_isolated(rounds_.size(), ends.back(), [&](std::size_t round, std::span<ir::Word> results) {
            std::ranges::copy(run({unit_, native, cpu::run_nested}, round), results.subspan(ends[round]).begin());
        });
    std::vector<Words> parts;
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        parts.emplace_back(all.data() + ends[round], all.data() + ends[round + 1]);
    }
    return parts;
}

Probe::Position Probe::locate(std::size_t sample) const {
    const auto next = std::ranges::upper_bound(starts_, sample);
    return {static_cast<std::size_t>(next - starts_.begin() - 1), sample - *(next - 1)};
}

Words Probe::each_round(const std::function<Words(std::size_t, draw::Packed&)>& run) const {
    Words all;
    for (std::size_t round = 0; round < rounds_.size(); ++round) {
        draw::Packed memory = packed_[round];
        std::ranges::copy(run(round, memory), std::back_inserter(all));
    }
    return all;
}

Words Probe::on_cpu(const cpu::NativeModule& native) const {
    Words all;
    for (const Words& part : run_natively(
             native, [&](std::size_t round) { return (starts_[round + 1] - starts_[round]) * subject_.outputs.size(); },
             [&](const draw::Reference& reference, std::size_t round) { return run_round(reference, round); })) {
        all.insert(all.end(), part.begin(), part.end());
    }
    return all;
}

std::string Probe::describe_sample(std::size_t sample) const {
    const Position at = locate(sample);
    return (is_wild(at.round) ? "in a wild round, " : "") + describe(at);
}

std::string Probe::describe_arguments(const pipeline::StageFunction& stage, const Words& arguments) const {
    const ir::Function& function = unit_.module.functions[stage.function];
    ir::Record shown = ir::inputs_of(unit_.module, function);
    // The camera's forty numbers would bury the rest.
    std::erase_if(shown.slots, [&](const ir::Slot& slot) {
        const std::string* provided =
            slot.type.is_struct() ? unit_.module.struct_of(slot.type).name_in(ir::Mark::Provided) : nullptr;
        return provided != nullptr && (*provided == "camera" || *provided == "object");
    });
    return describe_inputs(unit_.module, shown, arguments);
}

} // namespace vfxgen::verify
