// The buffers after one dispatch of a compute stage. A sample is one written element of each buffer, and serves to
// judge what is portable. A comparison covers every word of every buffer that the stage can write.
#include "vfxgen/draw/simulation.hpp"
#include "vfxgen/ir/json.hpp"
#include "vfxgen/pipeline/frame.hpp"
#include "vfxgen/run/readers/atomic_log.hpp"
#include "vfxgen/run/readers/capture.hpp"
#include "vfxgen/verify/dispatch_model.hpp"
#include "vfxgen/verify/probe.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace vfxgen::verify {
namespace {

/// A round runs this share of --samples as threads, or a whole dispatch that is only a few times larger.
constexpr std::size_t samples_for_each_thread = 8;
constexpr std::size_t whole_dispatch_factor = 4;
/// A target's thread may run more atomics than any of the source's did in its own order, as in a retry loop.
constexpr std::uint32_t spare_atomics = 64;
constexpr std::size_t most_logged_words = std::size_t{16} << 20U;

class DispatchProbe : public ReplayingProbe {
public:
    explicit DispatchProbe(const Bench& bench)
        : ReplayingProbe(bench), stage_(bench.entry.source), slots_(pipeline::written_slots(unit_.module, stage_)) {
        auto model = std::make_unique<DispatchModel>(unit_.module, stages_, stage_, bench.device.info());
        dispatches_ = model.get();
        model_ = std::move(model);
        for (const std::uint32_t slot : slots_) {
            first_outputs_[slot] = subject_.outputs.size();
            subject_.add_outputs(unit_.module, stages_.resources[slot].type);
        }
        make_rounds({.size = {16, 12}}, {.size = {16, 12}}, threads_for_each_round());
        count_samples([&](std::size_t round) {
            Round& own = own_rounds_.emplace_back(Round{dispatches_->trace(rounds_[round], choose_groups(round))});
            std::size_t count = 1;
            for (const auto& [element, teams] : own.trace.writers) {
                own.written[element.first].push_back(element.second);
                count = std::max(count, own.written[element.first].size());
            }
            return count;
        });
    }

    std::optional<std::string> compare(const Reader& reader, const Judge& judge, Outcome& outcome) override {
        const auto kernel_for = draw::by_variant(stages_, [&](const pipeline::Variant& variant) {
            const Words& code = bench_.routes.shader(bench_.entry, reader, variant).binary;
            return vulkan::Kernel(bench_.device, stage_.teamwork.has_atomics ? readers::log_atomics(code) : code);
        });
        outcome.verdict = Verdict::Agrees;
        for (std::size_t round = 0; round < rounds_.size(); ++round) {
            if (is_left_out(round) || own_rounds_[round].trace.dispatch.groups == 0) {
                continue;
            }
            Result result = reader.engine() == readers::Engine::Cpu ? run_generated(round)
                                                                    : run_kernel(round, kernel_for(rounds_[round]));
            if (const std::optional<std::string> problem = compare_round(round, std::move(result), judge, outcome)) {
                outcome.verdict = Verdict::Differs;
                return fmt::format("{}\ninput: {}", *problem, describe_thread(round, first_thread(round)));
            }
        }
        return std::nullopt;
    }

    std::vector<std::string> gaps() const override {
        std::vector<std::string> all;
        if (largest_dispatch_ > 0) {
            all.push_back(fmt::format("each round ran up to {} of a dispatch's {} threads; --samples {} runs them all",
                                      groups_for_each_round() * stage_.size, largest_dispatch_,
                                      largest_dispatch_ * samples_for_each_thread / whole_dispatch_factor));
        }
        if (!unsteady_rounds_.empty()) {
            all.push_back(fmt::format(
                "in {} of {} rounds rounding decides what an atomic does, so some targets were not compared there",
                unsteady_rounds_.size(), rounds_.size()));
        }
        return all;
    }

    std::string describe_fault(std::size_t sample) const override {
        return own_rounds_[locate(sample).round].trace.hazard_detail;
    }

private:
    using Buffers = std::map<std::uint32_t, Words>; ///< By slot.

    struct Round {
        DispatchTrace trace;
        std::map<std::uint32_t, std::vector<std::size_t>> written{};
    };

    struct Result {
        Buffers buffers{};
        draw::AtomicOrder order{};
    };

    /// What the source does in one order. Targets often take the same one, and share this.
    struct Replay {
        DispatchTrace trace;
        std::map<Element, Words> changes{};
        std::map<Element, Spread> spreads{};
        std::optional<bool> is_owed_to_rounding{};
    };

    std::size_t threads_for_each_round() const {
        return std::max<std::size_t>(1, bench_.samples / samples_for_each_thread);
    }
    std::size_t groups_for_each_round() const {
        return std::max<std::size_t>(2, threads_for_each_round() / stage_.size);
    }
    std::size_t first_thread(std::size_t round) const {
        return dispatches_->first_thread_of(own_rounds_[round].trace, 0);
    }
    std::size_t words_in(std::uint32_t slot) const { return unit_.module.word_count(stages_.resources[slot].type); }

    /// Pools fill from their start, and guards are at the end, so most rounds take one of those.
    draw::Dispatch choose_groups(std::size_t round) {
        const std::uint32_t all = draw::groups_of(stages_, stage_, rounds_[round]);
        if (std::size_t{all} * stage_.size <= threads_for_each_round() * whole_dispatch_factor || all <= 2) {
            return {all, 0, rounds_[round].pass};
        }
        largest_dispatch_ = std::max(largest_dispatch_, std::size_t{all} * stage_.size);
        const auto groups = static_cast<std::uint32_t>(is_ordinary(round) ? groups_for_each_round() : 2);
        const auto anywhere =
            static_cast<std::uint32_t>(Random(bench_.set.settings().seed + round).below(all - groups + 1));
        return {groups, round % 4 == 1 ? all - groups : round % 4 == 3 ? anywhere : 0, rounds_[round].pass};
    }

    std::uint32_t room_for(std::size_t round) const {
        const draw::AtomicOrder& order = own_rounds_[round].trace.order;
        const std::size_t most = std::ranges::max_element(order, {}, &Words::size)->size();
        return static_cast<std::uint32_t>(
            stage_.teamwork.has_atomics
                ? std::max(most, std::min(spare_atomics * (most + 1), most_logged_words / order.size()))
                : 0);
    }

    Result run_generated(std::size_t round) const {
        draw::Inputs inputs = rounds_[round];
        const draw::Reference generated(unit_, bench_.routes.written_host().native());
        Result result{.order = generated.record(stage_, inputs, own_rounds_[round].trace.dispatch, room_for(round))};
        for (const std::uint32_t slot : slots_) {
            result.buffers[slot] = std::move(inputs.values[slot]);
        }
        return result;
    }

    Result run_kernel(std::size_t round, vulkan::Kernel& kernel) const {
        const draw::Dispatch dispatch = own_rounds_[round].trace.dispatch;
        const std::uint32_t room = room_for(round);
        std::vector<gpu::Binding> bindings = packed()[round].bindings;
        bindings.push_back(draw::pass_binding(stages_, dispatch.pass));
        Words log{static_cast<ir::Word>(first_thread(round)), room};
        log.resize(readers::atomic_log_header +
                   (room == 0 ? 0 : std::size_t{dispatch.groups} * stage_.size * (room + 1)));
        bindings.push_back({.slot = readers::capture_slot, .words = std::move(log)});
        kernel.dispatch(bindings, dispatch.groups, dispatch.first_group);

        Result result{.order = draw::read_atomic_order(
                          std::span(bindings.back().words).subspan(readers::atomic_log_header), room)};
        for (const std::uint32_t slot : slots_) {
            result.buffers[slot] = unpack_changes(round, slot, bindings[slot].words);
        }
        return result;
    }

    /// The indices of the elements, of `stride` words each, that are not as before.
    static std::vector<std::size_t> find_changes(const Words& before, const Words& after, std::size_t stride) {
        std::vector<std::size_t> changed;
        for (auto at = before.begin();
             (at = std::mismatch(at, before.end(), after.begin() + (at - before.begin())).first) != before.end();) {
            changed.push_back(static_cast<std::size_t>(at - before.begin()) / stride);
            at = before.begin() + static_cast<std::ptrdiff_t>((changed.back() + 1) * stride);
        }
        return changed;
    }

    /// Most of a large buffer stays as it was, and unpacking is slow.
    Words unpack_changes(std::size_t round, std::uint32_t slot, const Words& stored) const {
        const std::size_t stride = stored.size() / stages_.resources[slot].count;
        const std::vector<std::size_t> changed = find_changes(packed()[round].bindings[slot].words, stored, stride);
        Words parts;
        for (const std::size_t index : changed) {
            std::copy_n(&stored[index * stride], stride, std::back_inserter(parts));
        }
        parts = bench_.routes.fresh_host().unpack(slot, parts);
        Words values = rounds_[round].values[slot];
        const std::size_t words = words_in(slot);
        for (std::size_t i = 0; i < changed.size(); ++i) {
            std::copy_n(&parts[i * words], words, &values[changed[i] * words]);
        }
        return values;
    }

    Replay& replay(std::size_t round, draw::AtomicOrder order) {
        const DispatchTrace& own = own_rounds_[round].trace;
        order.resize(own.order.size());
        if (const auto known = replays_.find(round); known != replays_.end() && known->second.trace.order == order) {
            return known->second;
        }
        Replay made{order == own.order ? own : dispatches_->trace(rounds_[round], own.dispatch, std::move(order))};
        if (!made.trace.hazard && !made.trace.objection) {
            draw::Inputs inputs = rounds_[round];
            draw::Reference(unit_, bench_.routes.source()).replay(stage_, inputs, own.dispatch, made.trace.order);
            for (const std::uint32_t slot : slots_) {
                const std::size_t words = words_in(slot);
                for (const std::size_t index : find_changes(rounds_[round].values[slot], inputs.values[slot], words)) {
                    const auto first = inputs.values[slot].begin() + static_cast<std::ptrdiff_t>(index * words);
                    made.changes[{slot, index}].assign(first, first + static_cast<std::ptrdiff_t>(words));
                }
            }
        }
        return replays_.insert_or_assign(round, std::move(made)).first->second;
    }

    std::optional<std::string> compare_round(std::size_t round, Result result, const Judge& judge, Outcome& outcome) {
        Replay& source = replay(round, std::move(result.order));
        const auto find_problem = [&] {
            return source.trace.objection ? source.trace.objection
                                          : compare_buffers(round, source, result.buffers, judge, outcome);
        };
        if (const std::optional<error_model::Fault>& hazard = source.trace.hazard) {
            return fmt::format("with the values that its atomics returned, the source fails at {}: {}",
                               ir::describe(unit_.module, hazard->at),
                               source.trace.hazard_detail.empty() ? hazard->description() : source.trace.hazard_detail);
        }
        if (!find_problem()) {
            return std::nullopt;
        }
        // Rounding may have sent a thread another way, to other elements or other atomics.
        if (!source.is_owed_to_rounding.has_value()) {
            source.is_owed_to_rounding = dispatches_->explore(source.trace);
            source.spreads.clear();
        }
        if (*source.is_owed_to_rounding) {
            unsteady_rounds_.insert(round);
            return std::nullopt;
        }
        return find_problem();
    }

    std::optional<std::string> compare_buffers(std::size_t round, Replay& source, const Buffers& buffers,
                                               const Judge& judge, Outcome& outcome) {
        for (const auto& [slot, actual] : buffers) {
            const std::size_t words = words_in(slot);
            Words expected = rounds_[round].values[slot];
            for (auto change = source.changes.lower_bound({slot, 0});
                 change != source.changes.lower_bound({slot + 1, 0}); ++change) {
                std::ranges::copy(change->second, &expected[change->first.second * words]);
            }
            for (const std::size_t index : find_changes(expected, actual, words)) {
                const auto own = [&](const Words& all) { return std::span(all).subspan(index * words, words); };
                if (!accepts(source, {slot, index}, own(expected), own(actual), judge, outcome)) {
                    const pipeline::Resource& buffer = stages_.resources[slot];
                    const auto text = [&](const Words& all) {
                        return ir::compact(ir::to_json(unit_.module, buffer.type, own(all)));
                    };
                    return fmt::format("{}[{}] is {}, and in the source {}", ir::written_name(buffer.entity), index,
                                       text(actual), text(expected));
                }
            }
        }
        return std::nullopt;
    }

    /// As Judge does for a sample.
    bool accepts(Replay& source, Element element, std::span<const ir::Word> expected, std::span<const ir::Word> actual,
                 const Judge& judge, Outcome& outcome) {
        const std::size_t first = first_outputs_.at(element.first);
        const auto types = std::span(subject_.outputs).subspan(first, expected.size());
        const auto limits = judge.limits().subspan(first, expected.size());
        const Evaluate run = [&](error_model::Trial trial, std::span<double> outputs) {
            return dispatches_->evaluate(source.trace, element, trial, outputs);
        };
        Spread& spread = source.spreads.try_emplace(element, run, expected.size()).first->second;
        if (spread.fault()) {
            return true;
        }
        const bool is_accepted = spread.accepts(run, types, limits, expected, actual);
        if (!is_accepted) {
            spread.extend(run, Spread::max_trials);
        }
        for (std::size_t i = 0; i < types.size(); ++i) {
            const double error = std::fabs(ir::to_number(types[i], actual[i]) - ir::to_number(types[i], expected[i]));
            if (is_accepted && spread.width(i) <= limits[i]) {
                outcome.worst_error = std::max(outcome.worst_error, error);
            }
        }
        return is_accepted || spread.fault();
    }

    std::optional<error_model::Fault> evaluate(Position at, error_model::Trial trial,
                                               std::span<double> outputs) override {
        Round& own = own_rounds_[at.round];
        std::ranges::fill(outputs, 0);
        if (own.trace.hazard) {
            return own.trace.hazard;
        }
        std::optional<error_model::Fault> fault;
        for (const std::uint32_t slot : slots_) {
            const std::vector<std::size_t>& written = own.written[slot];
            const std::optional<std::size_t> spoilt = at.index == 0 ? own.trace.spoilt_team : std::nullopt;
            if (at.index < written.size() || spoilt) {
                const Element element{slot, at.index < written.size() ? written[at.index] : 0};
                error_model::keep_worse(
                    fault, dispatches_->evaluate(own.trace, element, trial,
                                                 outputs.subspan(first_outputs_[slot], words_in(slot)), spoilt));
            }
        }
        return fault;
    }

    std::string describe_thread(std::size_t round, std::size_t thread) const {
        return describe_arguments(stage_, draw::arguments_of(stage_, stages_, rounds_[round], {.index = thread}));
    }

    std::string describe(Position at) const override {
        const Round& own = own_rounds_[at.round];
        if (own.trace.hazard) {
            return describe_thread(at.round, own.trace.faulty_thread);
        }
        std::size_t team = own.trace.spoilt_team.value_or(0);
        for (const auto& [slot, written] : own.written) {
            if (at.index < written.size() && !own.trace.writers.at({slot, written[at.index]}).empty()) {
                team = *own.trace.writers.at({slot, written[at.index]}).begin();
            }
        }
        return describe_thread(at.round, dispatches_->first_thread_of(own.trace, team));
    }

    const pipeline::StageFunction& stage_;
    std::vector<std::uint32_t> slots_;
    std::map<std::uint32_t, std::size_t> first_outputs_; ///< By slot.
    DispatchModel* dispatches_ = nullptr;
    std::vector<Round> own_rounds_;
    std::map<std::size_t, Replay> replays_; ///< The latest of each round.
    std::size_t largest_dispatch_ = 0;      ///< In threads, of those that ran in part.
    std::set<std::size_t> unsteady_rounds_;
};

} // namespace

std::unique_ptr<Probe> probe_dispatch(const Bench& bench) { return std::make_unique<DispatchProbe>(bench); }

} // namespace vfxgen::verify
