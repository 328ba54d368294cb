// The elements of a buffer after a compute stage.
#include "vfxgen/ir/build.hpp"
#include "vfxgen/verify/probe.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::verify {
namespace {

class BufferProbe : public Probe {
public:
    BufferProbe(const Bench& bench, std::uint32_t slot)
        : Probe(bench), stage_(bench.entry.source), slot_(slot), buffer_(stages_.resources[slot]),
          groups_(stages_.group_count(stage_)) {
        subject_.add_outputs(unit_.module, buffer_.type);
        make_rounds({.size = {16, 12}}, std::max(buffer_.count, 625U));
        for (const draw::Inputs& inputs : rounds_) {
            traces_.push_back(trace(inputs));
        }
        add_wild_rounds([&](const draw::Inputs& inputs) {
            Trace found = trace(inputs, true);
            if (found.fault) {
                return false;
            }
            traces_.push_back(std::move(found));
            return true;
        });
        count_samples([&](std::size_t) { return buffer_.count; });
    }

    Words on_device(const Reader& reader) override {
        vulkan::Kernel kernel(bench_.device, bench_.routes.shader(bench_.entry, reader).binary);
        return each_round([&](std::size_t, draw::Packed& packed) {
            kernel.dispatch(packed.bindings, groups_);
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

    std::string describe_result(std::span<const ir::Word> words) const override {
        return ir::compact(ir::to_json(unit_.module, buffer_.type, words));
    }

private:
    struct Trace {
        std::vector<std::set<std::size_t>> writers; ///< Of each element.
        std::optional<error_model::Fault> fault{};
        std::size_t faulty_thread = 0;
    };

    Words arguments(const draw::Inputs& inputs, std::size_t thread) const {
        return draw::arguments_of(stage_, stages_, inputs, {.index = thread});
    }

    /// In a wild round, a fault that does no harm spoils only the elements of its own thread.
    Trace trace(const draw::Inputs& inputs, bool is_wild_round = false) {
        Trace found{std::vector<std::set<std::size_t>>(buffer_.count)};
        std::map<StageModel::Place, std::size_t> owners;
        std::set<StageModel::Place> read;
        for (std::size_t thread = 0; thread < std::size_t{groups_} * stage_.size; ++thread) {
            found.faulty_thread = thread;
            found.fault = model_.run(inputs, arguments(inputs, thread), error_model::nominal);
            if (is_wild_round && !model_.machine().was_hazardous()) {
                found.fault.reset();
            }
            bool races = std::ranges::any_of(model_.reads(),
                                             [&](const StageModel::Place& place) { return owners.contains(place); });
            for (const auto& [place, value] : model_.writes()) {
                races = races || read.contains(place) || !owners.emplace(place, thread).second;
                if (place.first == slot_) {
                    found.writers[place.second / subject_.outputs.size()].insert(thread);
                }
            }
            read.insert(model_.reads().begin(), model_.reads().end());
            if (races && !found.fault) {
                found.fault = {.problem = error_model::Problem::Race, .at = unit_.module.functions[stage_.function].at};
            }
            if (found.fault) {
                break;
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
        std::optional<error_model::Fault> fault = traces_[at.round].fault;
        for (const std::size_t thread : traces_[at.round].writers[at.index]) {
            fault = fault ? fault : model_.run(inputs, arguments(inputs, thread), trial);
            for (auto write = model_.writes().lower_bound({slot_, first});
                 write != model_.writes().lower_bound({slot_, first + outputs.size()}); ++write) {
                outputs[write->first.second - first] = write->second;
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
