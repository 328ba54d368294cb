// A dispatch on the error model: its threads with their barriers, shared memory and atomics.
#pragma once

#include "vfxgen/draw/atomics.hpp"
#include "vfxgen/draw/frame.hpp"
#include "vfxgen/run/cpu/fibers.hpp"
#include "vfxgen/verify/races.hpp"
#include "vfxgen/verify/stage_model.hpp"

#include <set>

namespace vfxgen::verify {

/// A slot, and an element of that buffer.
using Element = std::pair<std::uint32_t, std::size_t>;

/// One dispatch in one order of its atomics. Given that order, each *team* can run by itself: a group if the stage has
/// barriers or shared memory, and otherwise a thread.
struct DispatchTrace {
    /// A parameter's position, and a word of its memory.
    using Cell = std::uint64_t;

    struct Atomics {
        std::size_t count = 0;
        std::uint64_t hash = 0; ///< Of what they did, and where.
    };

    struct TeamRun {
        std::optional<error_model::Fault> fault{};
        std::size_t faulty_thread = 0;
        std::map<Cell, double> writes{};
        Atomics atomics{};
    };

    const draw::Inputs* inputs;
    draw::Dispatch dispatch;
    draw::AtomicOrder order{};

    std::map<Element, std::set<std::size_t>> writers{}; ///< Teams.
    std::map<Cell, double> settled{};                   ///< What the cells of atomics end with.
    std::vector<Atomics> atomics{};                     ///< Of each team.
    std::set<std::size_t> miscounted{};                 ///< Teams that the order gives too few or too many atomics.
    std::optional<std::size_t> spoilt_team{};           ///< One with a fault that writes nothing.

    std::optional<error_model::Fault> hazard{};
    std::size_t faulty_thread = 0;
    std::string hazard_detail{};
    /// Why the order that was given cannot be the source's.
    std::optional<std::string> objection{};

    std::map<std::pair<std::size_t, error_model::Trial>, TeamRun> group_runs{};
};

class DispatchModel : public StageModel {
public:
    DispatchModel(const ir::Module& module, const pipeline::Pipeline& pipeline, const pipeline::StageFunction& stage,
                  const vulkan::DeviceInfo& device);

    /// Without an order, the threads take turns.
    DispatchTrace trace(const draw::Inputs& inputs, draw::Dispatch dispatch,
                        std::optional<draw::AtomicOrder> order = {});
    /// The element's scalars after the dispatch. `team` is run as well as its writers.
    std::optional<error_model::Fault> evaluate(DispatchTrace& trace, Element element, error_model::Trial trial,
                                               std::span<double> outputs, std::optional<std::size_t> team = {});
    /// Adds the writers that other trials have. Returns whether rounding may be why the order does not fit.
    bool explore(DispatchTrace& trace);
    std::size_t first_thread_of(const DispatchTrace& trace, std::size_t team) const;

private:
    using Cell = DispatchTrace::Cell;

    /// What only a trace keeps.
    struct Watch {
        bool is_given;
        RaceFinder buffer_races{};
        RaceFinder shared_races{};
        draw::AtomicChains buffer_chains{};

        std::optional<std::pair<Cell, MemoryAccess>> unset{};
    };

    std::size_t buffer_words(std::uint32_t resource) override;
    double read(std::uint32_t resource, std::size_t word, ir::Location at) override;
    void write(std::uint32_t resource, std::size_t word, double value, ir::Location at) override;
    ir::Word change(std::uint32_t resource, std::size_t word, const error_model::AtomicChange& change,
                    ir::Location at) override;
    void wait() override;

    DispatchTrace::TeamRun run_team(DispatchTrace& trace, std::size_t team, error_model::Trial trial);
    void run_thread(std::size_t thread, error_model::Trial trial);
    void meet();
    void settle(draw::AtomicChains& chains);
    double load(Cell cell);
    void note(Cell cell, MemoryAccess::Kind kind, ir::Location at);
    void stop_for(const error_model::Fault& fault, std::size_t thread, std::string detail);
    void check_counts();
    bool is_shared(Cell cell) const;
    Element element_of(Cell cell) const;
    ir::Scalar type_of(Cell cell) const;
    std::string name_of(Cell cell) const;

    const ir::Module& module_;
    const pipeline::Pipeline& stages_;
    const pipeline::StageFunction& compute_;
    std::size_t team_size_;
    std::vector<std::vector<ir::Scalar>> scalars_; ///< Of an element of each parameter that can be written.
    std::optional<cpu::Fibers> fibers_;

    DispatchTrace* trace_ = nullptr;
    std::optional<Watch> watch_;
    DispatchTrace::TeamRun team_;
    std::size_t thread_ = 0;
    std::map<std::size_t, std::size_t> atomics_taken_; ///< By thread.
    std::unordered_map<Cell, double> buffers_;         ///< What has been written.
    std::unordered_map<Cell, double> shared_;
    draw::AtomicChains shared_chains_;
};

} // namespace vfxgen::verify
