// The compute stages of a Reference. The source runs with real barriers, and the generated C++ by its own dispatch.
#include "vfxgen/draw/native_stage.hpp"
#include "vfxgen/draw/reference.hpp"
#include "vfxgen/pipeline/frame.hpp"
#include "vfxgen/run/cpu/fibers.hpp"

#include <fmt/format.h>
#include <vfx/frame.hpp>

#include <algorithm>
#include <cstring>

namespace vfxgen::draw {
namespace {

ir::Word load_word(const void* cell) {
    ir::Word word = 0;
    std::memcpy(&word, cell, sizeof word);
    return word;
}

void store_word(void* cell, ir::Word word) { std::memcpy(cell, &word, sizeof word); }

class Dispatcher {
public:
    Dispatcher(const targets::Unit& unit, const cpu::NativeModule& native, const pipeline::StageFunction& stage,
               Inputs& inputs, Dispatch dispatch)
        : stage_(stage), inputs_(inputs), dispatch_(dispatch), written_(pipeline::written_slots(unit.module, stage)),
          bound_(unit, native, stage, inputs), hook_(static_cast<cpu::TeamHook*>(native.jit().find("vfx_team_hook"))),
          generated_(reinterpret_cast<cpu::NativeCall::Thunk>(
              native.jit().find_if_defined(fmt::format("vfx_dispatch{}", stage.function)))) {
        const Words arguments = arguments_of(stage, unit.pipeline, inputs, {});
        // A lane keeps its arguments while it waits.
        const std::uint32_t calls = stage.teamwork.has_barriers && generated_ == nullptr ? stage.size : 1;
        for (std::uint32_t i = 0; i < calls; ++i) {
            calls_.push_back(bound_.another_call());
            calls_.back().set_inputs(arguments);
        }
    }

    void replay(const AtomicOrder& order) {
        given_ = &order;
        taken_.resize(order.size());
    }

    /// Returns the log of the atomics, if there is room for one.
    Words run(cpu::Runner runner, std::uint32_t passes, std::uint32_t room = 0) {
        room_ = room;
        const std::size_t threads = std::size_t{dispatch_.groups} * stage_.size;
        const std::size_t log_words = room == 0 ? 0 : threads * (room + 1);
        // Each step has its own time limit, so they are as small as can be.
        const bool by_groups = stage_.works_in_groups() || generated_ != nullptr;
        const std::size_t steps = by_groups ? dispatch_.groups : threads;
        if (steps * passes == 0) {
            return {};
        }
        std::size_t total = log_words;
        for (const std::uint32_t slot : written_) {
            total += inputs_.values[slot].size();
        }
        Words all = runner(steps * passes, total, [&](std::size_t step, std::span<ir::Word> results) {
            if (step == 0) {
                start(results.first(log_words));
            }
            pass_ = dispatch_.pass + static_cast<std::uint32_t>(step / steps);
            const auto own = static_cast<std::uint32_t>(step % steps);
            by_groups ? run_group(dispatch_.first_group + own) : run_thread(first_thread() + own, calls_[0]);
            if (step + 1 == steps * passes) {
                finish(results.subspan(log_words));
            }
        });
        auto next = all.begin() + static_cast<std::ptrdiff_t>(log_words);
        for (const std::uint32_t slot : written_) {
            next = std::ranges::copy_n(next, std::ssize(inputs_.values[slot]), inputs_.values[slot].begin()).in;
        }
        all.resize(log_words);
        return all;
    }

private:
    std::uint32_t first_thread() const { return dispatch_.first_group * stage_.size; }

    void start(std::span<ir::Word> log) {
        log_ = log;
        bound_.start();
        *hook_ = {
            [](void* self, void* cell) { return static_cast<Dispatcher*>(self)->read_cell(cell); },
            [](void* self, void* cell, ir::Word value) { static_cast<Dispatcher*>(self)->write_cell(cell, value); },
            [](void* self) { static_cast<Dispatcher*>(self)->wait(); },
            [](void* self, std::uint32_t thread) { static_cast<Dispatcher*>(self)->thread_ = thread; }, this};
        if (calls_.size() > 1) {
            fibers_.emplace(stage_.size);
        }
    }

    void finish(std::span<ir::Word> results) {
        settle(buffer_chains_);
        for (const std::uint32_t slot : written_) {
            const cpu::NativeValue& items = bound_.buffers.at(slot).items;
            items.read(results);
            results = results.subspan(items.size());
        }
    }

    void run_thread(std::uint32_t thread, cpu::NativeCall& call) {
        using pipeline::Role;
        thread_ = thread;
        for (std::size_t i = 0; i < stage_.arguments.size(); ++i) {
            switch (stage_.arguments[i].role) {
            case Role::ThreadIndex: store_word(call.argument(i), thread); break;
            case Role::LocalIndex: store_word(call.argument(i), thread % stage_.size); break;
            case Role::GroupIndex: store_word(call.argument(i), thread / stage_.size); break;
            case Role::PassIndex: store_word(call.argument(i), pass_); break;
            default: break;
            }
        }
        call.invoke();
    }

    void run_group(std::uint32_t group) {
        if (generated_ != nullptr) {
            vfx::host::Groups groups{1, pass_, group};
            std::vector<void*> arguments{&groups};
            for (std::size_t i = 0; i < stage_.arguments.size(); ++i) {
                if (stage_.arguments[i].role == pipeline::Role::Resource) {
                    arguments.push_back(calls_[0].argument(i));
                }
            }
            generated_(nullptr, arguments.data());
        } else if (fibers_) {
            fibers_->run([&](std::uint32_t lane) { run_thread(group * stage_.size + lane, calls_[lane]); },
                         [&] { settle(shared_chains_); });
        } else {
            for (std::uint32_t lane = 0; lane < stage_.size; ++lane) {
                run_thread(group * stage_.size + lane, calls_[0]);
            }
            settle(shared_chains_);
        }
    }

    void wait() {
        const std::uint32_t thread = thread_;
        if (fibers_) {
            fibers_->wait();
        } else {
            settle(shared_chains_);
        }
        thread_ = thread;
    }

    ir::Word read_cell(void* cell) {
        const std::size_t thread = thread_ - first_thread();
        const bool is_given = given_ != nullptr && taken_[thread] < (*given_)[thread].size();
        old_ = is_given ? (*given_)[thread][taken_[thread]++] : load_word(cell);
        if (room_ > 0) {
            const std::span<ir::Word> own = log_.subspan(thread * (room_ + 1));
            own[std::min(own[0] + 1, room_)] = old_;
            ++own[0];
        }
        return old_;
    }

    void write_cell(void* cell, ir::Word value) {
        if (given_ != nullptr) {
            const bool is_shared =
                std::ranges::any_of(bound_.shared, [&](const cpu::NativeValue& each) { return each.holds(cell); });
            const auto number = reinterpret_cast<std::uintptr_t>(cell);
            cells_[number] = cell;
            (is_shared ? shared_chains_ : buffer_chains_).add(number, load_word(cell), old_, value);
        }
        store_word(cell, value);
    }

    /// The model has already found the order legal.
    void settle(AtomicChains& chains) {
        chains.settle([&](AtomicChains::Cell number, ir::Word latest, ir::Word last) {
            if (void* cell = cells_.at(number); load_word(cell) == latest) {
                store_word(cell, last);
            }
        });
    }

    const pipeline::StageFunction& stage_;
    Inputs& inputs_;
    Dispatch dispatch_;
    std::vector<std::uint32_t> written_;
    NativeStage bound_;
    cpu::TeamHook* hook_;
    cpu::NativeCall::Thunk generated_;
    std::vector<cpu::NativeCall> calls_;
    std::optional<cpu::Fibers> fibers_;
    std::uint32_t pass_ = 0;
    std::uint32_t thread_ = 0;

    std::uint32_t room_ = 0;
    std::span<ir::Word> log_;

    const AtomicOrder* given_ = nullptr;
    std::vector<std::size_t> taken_; ///< Of each thread's values in it.
    ir::Word old_ = 0;
    AtomicChains shared_chains_;
    AtomicChains buffer_chains_;
    std::map<AtomicChains::Cell, void*> cells_;
};

} // namespace

void Reference::compute(const pipeline::StageFunction& stage, Inputs& inputs,
                        std::optional<std::uint32_t> passes) const {
    Dispatcher(*unit_, *native_, stage, inputs, {groups_of(unit_->pipeline, stage, inputs)})
        .run(run_, passes.value_or(stage.repeats));
}

void Reference::replay(const pipeline::StageFunction& stage, Inputs& inputs, Dispatch dispatch,
                       const AtomicOrder& order) const {
    Dispatcher dispatcher(*unit_, *native_, stage, inputs, dispatch);
    dispatcher.replay(order);
    dispatcher.run(run_, 1);
}

AtomicOrder Reference::record(const pipeline::StageFunction& stage, Inputs& inputs, Dispatch dispatch,
                              std::uint32_t room) const {
    return read_atomic_order(Dispatcher(*unit_, *native_, stage, inputs, dispatch).run(run_, 1, room), room);
}

} // namespace vfxgen::draw
