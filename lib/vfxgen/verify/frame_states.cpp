#include "vfxgen/verify/frame_states.hpp"

#include "vfxgen/draw/frame.hpp"

#include <algorithm>
#include <cmath>

namespace vfxgen::verify {
namespace {

/// A slow frame of a game, which gets further than a quick one. A longer step might make a sound simulation explode.
constexpr float slow_step_seconds = 0.05F;
/// The threads that a warm-up may run, which take a few seconds.
constexpr std::size_t warm_up_threads = 24'000'000;
constexpr std::size_t fewest_warm_steps = 4;
constexpr std::size_t most_warm_steps = 80;
constexpr float longest_warm_seconds = 600;
/// If the stages before it run more threads, the rounds for edge cases borrow the buffers of the ordinary ones.
constexpr std::size_t cheap_threads = 200'000;
constexpr std::size_t large_state_words = 200'000;

std::size_t threads_of(const pipeline::Pipeline& pipeline, const pipeline::StageFunction& stage, std::uint32_t passes) {
    return stage.count_slot ? 0 : std::size_t{pipeline.group_count(stage)} * stage.size * passes;
}

std::size_t warm_steps(const pipeline::Pipeline& pipeline, const draw::Settings& settings) {
    if (settings.time) {
        return static_cast<std::size_t>(
            std::round(std::clamp(*settings.time, 0.0F, longest_warm_seconds) / slow_step_seconds));
    }
    std::size_t threads = 1;
    for (const pipeline::StageFunction& stage : pipeline.computes) {
        threads += stage.is_start ? 0 : threads_of(pipeline, stage, stage.repeats);
    }
    return std::clamp(warm_up_threads / threads, fewest_warm_steps, most_warm_steps);
}

void run_stages(const pipeline::Pipeline& pipeline, const draw::Reference& reference, bool is_start,
                draw::Inputs& inputs) {
    for (const pipeline::StageFunction& stage : pipeline.computes) {
        if (stage.is_start == is_start) {
            reference.compute(stage, inputs);
        }
    }
}

/// The first, the last, and then spread between them.
std::uint32_t pass_of_round(const pipeline::StageFunction& stage, std::size_t round) {
    constexpr double golden_share = 0.618034;
    const double share = std::fmod(static_cast<double>(round) * golden_share, 1);
    return round == 1 ? stage.repeats - 1 : static_cast<std::uint32_t>(share * stage.repeats);
}

/// The most vertices of a counted draw. Particles are small, so it takes many to cover some pixels.
std::size_t vertices_of_round(const pipeline::StageFunction& stage, bool is_ordinary) {
    const std::size_t usual = stage.stage == ir::Stage::Fragment ? 12'000 : 1200;
    return is_ordinary ? usual : usual / 4;
}

} // namespace

std::vector<FrameState> warm_up(const targets::Unit& unit, const draw::Reference& reference, const draw::Scenery& set) {
    const std::size_t steps = warm_steps(unit.pipeline, set.settings());
    FrameState state{set.inputs({.size = {16, 12}, .reduces_textures = true})};
    run_stages(unit.pipeline, reference, true, state.inputs);
    std::vector<FrameState> states;
    for (; state.steps < steps; ++state.steps) {
        if (state.steps == 0 || state.steps == steps / 2 || state.steps == steps * 3 / 4) {
            states.push_back(state);
        }
        draw::Inputs next = state.inputs;
        draw::set_step(unit, next, state.steps, slow_step_seconds, static_cast<float>(state.steps) * slow_step_seconds);
        try {
            run_stages(unit.pipeline, reference, false, next);
        } catch (const cpu::Stopped&) {
            break;
        }
        state.inputs = std::move(next);
    }
    states.push_back(std::move(state));
    std::ranges::reverse(states);
    return states;
}

bool has_large_state(const targets::Unit& unit) {
    std::size_t words = 0;
    for (const pipeline::Resource& each : unit.pipeline.resources) {
        words += each.is_written ? std::size_t{each.count} * unit.module.word_count(each.type) : 0;
    }
    return unit.pipeline.has_teamwork() && words > large_state_words;
}

void enter_frame(const targets::Unit& unit, const draw::Reference& reference, const pipeline::StageFunction& stage,
                 std::span<const FrameState> states, std::span<draw::Inputs> rounds, std::size_t ordinary) {
    const pipeline::Pipeline& stages = unit.pipeline;
    std::vector earlier(stages.computes.begin(),
                        std::ranges::find(stages.computes, stage.function, &pipeline::StageFunction::function));
    std::erase_if(earlier, [&](const pipeline::StageFunction& each) { return each.is_start != stage.is_start; });
    std::size_t threads = stage.repeats > 1 ? threads_of(stages, stage, stage.repeats) : 0;
    for (const pipeline::StageFunction& each : earlier) {
        threads += threads_of(stages, each, each.repeats);
    }

    for (std::size_t round = 0; round < rounds.size(); ++round) {
        draw::Inputs& inputs = rounds[round];
        const bool borrows = round >= ordinary && threads > cheap_threads;
        const std::size_t own = borrows ? round % ordinary : round;
        if (!states.empty()) {
            const FrameState& state = states[own % states.size()];
            draw::take_state(stages, borrows ? rounds[own] : state.inputs, inputs);
            draw::set_step(unit, inputs, state.steps, own % 2 == 0 ? slow_step_seconds : 1 / draw::steps_per_second);
        } else if (borrows) {
            draw::take_state(stages, rounds[own], inputs);
        }
        inputs.pass = pass_of_round(stage, own);
        for (const pipeline::StageFunction& each : borrows ? std::span<const pipeline::StageFunction>{} : earlier) {
            reference.compute(each, inputs);
        }
        if (inputs.pass > 0 && !borrows) {
            reference.compute(stage, inputs, inputs.pass);
        }
        if (stage.stage != ir::Stage::Compute) {
            draw::count_draw(stages, inputs, vertices_of_round(stage, round < ordinary));
        }
    }
}

} // namespace vfxgen::verify
