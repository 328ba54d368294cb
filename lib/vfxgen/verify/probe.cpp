#include "vfxgen/verify/probe.hpp"

#include "vfxgen/ir/precision.hpp"
#include "vfxgen/verify/error_model/steering.hpp"
#include "vfxgen/verify/findings.hpp"
#include "vfxgen/verify/values.hpp"
#include "vfxgen/verify/wild.hpp"

namespace vfxgen::verify {

namespace {

/// A quarter of an hour into a game, where a half counts whole seconds. No round number, so that a half cannot hold it.
constexpr float late_seconds = 1031.37F;
constexpr float seconds_between_late_rounds = 3.23F;

/// The stages whose results the entry's samples hold.
std::vector<const pipeline::StageFunction*> stages_behind(const Bench& bench) {
    std::vector stages{&bench.entry.source};
    if (const auto& vertex = bench.routes.program().unit.pipeline.vertex;
        vertex && bench.entry.source.stage == ir::Stage::Geometry) {
        stages.push_back(&*vertex);
    }
    return stages;
}

} // namespace

Probe::Probe(const Bench& bench)
    : bench_(bench), unit_(bench.routes.program().unit), stages_(unit_.pipeline),
      sliders_(unit_, stages_behind(bench), bench.set.settings()) {
    remodel(unit_.module);
    subject_.accuracy = accuracy_of(unit_.module.functions[bench.entry.source.function]);
    subject_.model = [this](std::size_t sample) {
        return [this, at = locate(sample)](error_model::Trial trial, std::span<double> outputs) {
            return evaluate_in_focus(at, trial, outputs);
        };
    };
    subject_.is_edge = [this](std::size_t sample) { return sample >= ordinary_samples(); };
    subject_.is_left_out = [this](std::size_t sample) { return left_out_rounds_.contains(locate(sample).round); };
}

std::optional<error_model::Fault> Probe::evaluate_in_focus(Position at, error_model::Trial trial,
                                                           std::span<double> outputs) {
    machine().set_tame(!is_wild(at.round));
    const error_model::Focus usual = machine().focus();
    // A late round is there to try the halves. A stage with none is not asked to last so long, so floats are spared.
    error_model::Focus own = usual;
    own.floats = usual.floats && !(trial < Spread::survey_trials && late_rounds_.contains(at.round));
    machine().set_focus(own);
    const std::optional<error_model::Fault> fault = evaluate(at, trial, outputs);
    machine().set_focus(usual);
    return fault;
}

void Probe::make_rounds(draw::Variation variation, draw::Variation cheap, std::size_t samples_per_round) {
    constexpr std::size_t most_rounds = 256;
    constexpr std::size_t usual_wild_rounds = 32;
    constexpr std::size_t rounds_of_large_state = 4;
    constexpr std::size_t many_vertices = 200'000;
    // A uniform has one value in each round, so many small rounds find more than a few large ones.
    const bool is_large = has_large_state(unit_);
    const std::size_t wanted = std::min(std::min(bench_.samples / samples_per_round, most_rounds) * 3 / 4,
                                        is_large ? rounds_of_large_state : most_rounds);
    const bool may_draw_streams = variation.draws_streams;
    const bool has_halves = bench_.tries_halves || ir::uses_half(unit_.module, bench_.entry.source.function);
    variation.reduces_textures = true;
    const std::size_t variants = bench_.set.variants().size();
    for (; variation.round < std::max<std::size_t>(2, variants) ||
           (variation.round < wanted && variation.round * rounds_[0].invocation_count() < many_vertices);
         ++variation.round) {
        // Each pass starts one later, so that the variants fall out of step with the camera's cycle.
        variation.variant = (variation.round + variation.round / variants) % variants;
        variation.draws_streams = may_draw_streams && variation.round % 2 == 1;
        draw::Inputs& inputs = rounds_.emplace_back(bench_.set.inputs(variation));
        if (has_halves && variation.round % 2 == 1) {
            const std::vector<Words> early = inputs.values;
            set_time(unit_, bench_.set.settings(),
                     late_seconds + seconds_between_late_rounds * static_cast<float>(variation.round), inputs);
            if (inputs.values != early) {
                late_rounds_.insert(variation.round);
            }
        }
    }
    ordinary_rounds_ = rounds_.size();
    add_edge_rounds(cheap);
    tame_rounds_ = rounds_.size();
    // Wild values in the buffers of a frame would be a state that it never has.
    wild_rounds_ = stages_.has_frame || is_large
                       ? 0
                       : std::min({3 * wanted, 3 * ordinary_rounds_, std::max(wanted, usual_wild_rounds)});
    run_earlier_computes();
    for (const draw::Inputs& inputs : rounds_) {
        packed_.push_back(bench_.routes.fresh_host().pack(inputs));
    }
}

void Probe::add_edge_rounds(draw::Variation cheap) {
    // As many scenes as there are kinds of camera.
    constexpr std::size_t scenes = 4;
    cheap.reduces_textures = true;
    cheap.keeps_defaults = true;
    // A slider may matter with only one value of a keyword.
    const std::size_t variants = bench_.entry.keywords.empty() ? 1 : bench_.set.variants_with_each_value();
    for (cheap.variant = 0; cheap.variant < variants; ++cheap.variant) {
        std::vector<draw::Inputs> bases;
        std::size_t turn = 0;
        for (const Words& values : sliders_.ends(sliders_.read(rounds_[0]))) {
            cheap.round = turn++ % scenes;
            if (cheap.round == bases.size()) {
                bases.push_back(bench_.set.inputs(cheap));
            }
            sliders_.write(values, rounds_.emplace_back(bases[cheap.round]));
        }
    }
    // GPUs choose among mip levels so loosely that small faults hide there, so only these rounds have them.
    const auto is_texture = [&](const pipeline::Argument& argument) {
        return argument.role == pipeline::Role::Resource &&
               stages_.resources[argument.slot].kind == ir::ResourceKind::Texture;
    };
    if (std::ranges::any_of(bench_.entry.source.arguments, is_texture)) {
        cheap.round = 0;
        cheap.keeps_mip_chain = true;
        for (cheap.variant = 0; cheap.variant < variants; ++cheap.variant) {
            rounds_.push_back(bench_.set.inputs(cheap));
        }
    }
    rounds_.insert(rounds_.end(), bench_.steered_rounds.begin(), bench_.steered_rounds.end());
}

std::vector<draw::Inputs> Probe::steer() {
    // The search follows one sample, the nearest of this many.
    constexpr std::size_t candidates = 48;
    std::vector<draw::Inputs> steered;
    std::vector<error_model::Branch> missed = machine().unvisited();
    const bool can_steer = subject_.tame_samples() > 0 && !sliders_.read(rounds_[0]).empty();
    missed.resize(can_steer ? std::min(missed.size(), error_model::most_steered_branches) : 0);
    Random random(bench_.set.settings().seed);
    std::vector<double> outputs(subject_.outputs.size());
    for (const error_model::Branch& branch : missed) {
        const auto approach = [&](Position at) {
            return machine().approach(branch, [&] { evaluate(at, error_model::nominal, outputs); });
        };
        Position start = locate(0);
        error_model::Approach nearest;
        for (std::size_t i = 0; i < candidates; ++i) {
            const Position at = locate(random.below(subject_.tame_samples()));
            if (const error_model::Approach found = approach(at); found.is_nearer_than(nearest)) {
                std::tie(start, nearest) = std::pair(at, found);
            }
        }
        draw::Inputs& inputs = rounds_[start.round];
        const Words usual = sliders_.read(inputs);
        const error_model::Try attempt = [&](std::span<const ir::Word> values) {
            sliders_.write(values, inputs);
            return approach(start);
        };
        if (const std::optional<Words> found = error_model::steer(sliders_.domain(), usual, attempt, random)) {
            sliders_.write(*found, steered.emplace_back(inputs));
        }
        sliders_.write(usual, inputs);
    }
    return steered;
}

void Probe::leave_out_hazards(const Judge& judge) {
    for (std::size_t sample = 0; sample < subject_.samples; ++sample) {
        if (!judge.is_safe(sample)) {
            left_out_rounds_.insert(locate(sample).round);
        }
    }
}

void Probe::add_wild_rounds(const std::function<bool(const draw::Inputs&)>& admit) {
    for (std::size_t i = 0; i < wild_rounds_; ++i) {
        draw::Inputs inputs = wild_inputs(unit_, bench_.set.settings(), rounds_[(1 + i) % ordinary_rounds_], i);
        if (admit(inputs)) {
            packed_.push_back(bench_.routes.fresh_host().pack(inputs));
            rounds_.push_back(std::move(inputs));
        }
    }
}

void Probe::run_earlier_computes() {
    if (stages_.has_frame) {
        const pipeline::StageFunction& stage = bench_.entry.source;
        return enter_frame(unit_, {unit_, bench_.routes.source()}, stage,
                           stage.is_start ? std::span<const FrameState>{} : bench_.routes.frame_states(bench_.set),
                           rounds_, ordinary_rounds_);
    }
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
        std::ranges::copy(left_out_rounds_.contains(round) ? Words(words_of(round)) : run(round, memory),
                          std::back_inserter(all));
    }
    return all;
}

Words SampledProbe::on_cpu(const cpu::NativeModule& native) const {
    Words all;
    for (const Words& part : run_natively(
             native, [&](std::size_t round) { return words_of(round); },
             [&](const draw::Reference& reference, std::size_t round) {
                 return is_left_out(round) ? Words(words_of(round)) : run_round(reference, round);
             })) {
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
