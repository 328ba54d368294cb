// The elements of a buffer after a compute stage.
#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/verify/probe.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::verify {
namespace {

class BufferProbe : public SampledProbe {
public:
    BufferProbe(const Bench& bench, std::uint32_t slot)
        : SampledProbe(bench), stage_(bench.entry.source), slot_(slot), buffer_(stages_.resources[slot]),
          groups_(stages_.group_count(stage_)) {
        subject_.add_outputs(unit_.module, buffer_.type);
        make_rounds({.size = {16, 12}}, {.size = {16, 12}}, std::max(buffer_.count, 625U));
        for (const draw::Inputs& inputs : rounds_) {
            traces_.push_back(trace(inputs));
        }
        add_wild_rounds([&](const draw::Inputs& inputs) {
            Trace found = trace(inputs);
            if (found.fault) {
                return false;
            }
            traces_.push_back(std::move(found));
            return true;
        });
        count_samples([&](std::size_t) { return buffer_.count; });
    }

    Words on_device(const Reader& reader) override {
        const auto kernel_for = draw::by_variant(stages_, [&](const pipeline::Variant& variant) {
            return vulkan::Kernel(bench_.device, bench_.routes.shader(bench_.entry, reader, variant).binary);
        });
        return each_round([&](std::size_t round, draw::Packed& packed) {
            kernel_for(rounds_[round]).dispatch(packed.bindings, groups_);
            return bench_.routes.fresh_host().unpack(slot_, packed.bindings[slot_].words);
        });
    }

    std::optional<std::string> check_whole(const Reader& reader, const Words& /*actual*/,
                                           const Judge& /*judge*/) override {
        const Words& stored = packed()[0].bindings[slot_].words;
        if (reader.engine() == readers::Engine::Cpu &&
            bench_.routes.written_host().unpack(slot_, stored) != rounds_[0].values[slot_]) {
            return "host::unpack does not give back what was packed";
        }
        return std::nullopt;
    }

    std::string describe_fault(std::size_t sample) const override { return traces_[locate(sample).round].race; }

    std::string describe_result(std::span<const ir::Word> words) const override {
        return ir::compact(ir::to_json(unit_.module, buffer_.type, words));
    }

private:
    struct Trace {
        std::vector<std::set<std::size_t>> writers; ///< Of each element.
        std::optional<error_model::Fault> fault{};  ///< One that keeps the whole round from running.
        std::size_t faulty_thread = 0;
        std::string race{};
    };

    struct Access {
        std::size_t thread;
        ir::Location at;
        const char* verb;
    };
    using Accesses = std::map<StageModel::Place, Access>;

    Words arguments(const draw::Inputs& inputs, std::size_t thread) const {
        return draw::arguments_of(stage_, stages_, inputs, {.index = thread});
    }

    /// Notes a race if an earlier thread made one of `others` at this place.
    void check_race(const StageModel::Place& place, const Access& access, const Accesses& others, Trace& found) const {
        const auto other = others.find(place);
        if (other == others.end() || other->second.thread == access.thread || found.fault) {
            return;
        }
        const pipeline::Resource& buffer = stages_.resources[place.first];
        found.fault = {.problem = error_model::Problem::Race, .at = access.at};
        found.race = fmt::format("thread {} {} {}[{}] here, which races with thread {}, which {} it at {}",
                                 access.thread, access.verb, ir::written_name(buffer.entity),
                                 place.second / unit_.module.word_count(buffer.type), other->second.thread,
                                 other->second.verb, ir::describe(unit_.module, other->second.at));
    }

    /// A fault that does no harm spoils only the elements of its own thread.
    Trace trace(const draw::Inputs& inputs) {
        Trace found{std::vector<std::set<std::size_t>>(buffer_.count)};
        Accesses reads;
        Accesses writes;
        bool has_stray_fault = false;
        for (std::size_t thread = 0; thread < std::size_t{groups_} * stage_.size && !found.fault; ++thread) {
            found.faulty_thread = thread;
            const auto fault = model_->run(inputs, arguments(inputs, thread), error_model::nominal);
            found.fault = fault && fault->is_hazard() ? fault : std::nullopt;
            bool is_writer = false;
            for (const auto& [place, at] : model_->reads()) {
                check_race(place, {thread, at, "reads"}, writes, found);
                reads.emplace(place, Access{thread, at, "reads"});
            }
            for (const auto& [place, write] : model_->writes()) {
                const Access access{thread, write.at, "writes"};
                check_race(place, access, writes, found);
                check_race(place, access, reads, found);
                writes.emplace(place, access);
                if (place.first == slot_) {
                    found.writers[place.second / subject_.outputs.size()].insert(thread);
                    is_writer = true;
                }
            }
            // Its fault may be why it wrote nothing, and some sample must report that.
            if (fault && !is_writer && !std::exchange(has_stray_fault, true)) {
                found.writers[thread % buffer_.count].insert(thread);
            }
        }
        return found;
    }

    Words run_round(const draw::Reference& reference, std::size_t round) const override {
        draw::Inputs inputs = rounds_[round];
        reference.compute(stage_, inputs);
        return inputs.values[slot_];
    }

    std::optional<error_model::Fault> evaluate(Position at, error_model::Trial trial,
                                               std::span<double> outputs) override {
        const draw::Inputs& inputs = rounds_[at.round];
        const std::size_t first = at.index * outputs.size();
        std::ranges::transform(subject_.outputs, std::span(inputs.values[slot_]).subspan(first), outputs.begin(),
                               ir::to_number);
        if (traces_[at.round].fault) {
            return traces_[at.round].fault;
        }
        std::optional<error_model::Fault> fault;
        for (const std::size_t thread : traces_[at.round].writers[at.index]) {
            error_model::keep_worse(fault, model_->run(inputs, arguments(inputs, thread), trial));
            for (auto write = model_->writes().lower_bound({slot_, first});
                 write != model_->writes().lower_bound({slot_, first + outputs.size()}); ++write) {
                outputs[write->first.second - first] = write->second.value;
            }
        }
        return fault;
    }

    std::string describe(Position at) const override {
        const Trace& own = traces_[at.round];
        const std::string element = fmt::format("{}[{}]", ir::written_name(buffer_.entity), at.index);
        if (!own.fault && own.writers[at.index].empty()) {
            return element + ", which no thread should write";
        }
        return (own.fault ? "" : element + ": ") +
               describe_arguments(stage_, arguments(rounds_[at.round],
                                                    own.fault ? own.faulty_thread : *own.writers[at.index].begin()));
    }

    const pipeline::StageFunction& stage_;
    std::uint32_t slot_;
    const pipeline::Resource& buffer_;
    std::uint32_t groups_;
    std::vector<Trace> traces_;
};

} // namespace

std::unique_ptr<Probe> probe_buffer(const Bench& bench, std::uint32_t slot) {
    return std::make_unique<BufferProbe>(bench, slot);
}

} // namespace vfxgen::verify
