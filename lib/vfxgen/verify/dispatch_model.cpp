#include "vfxgen/verify/dispatch_model.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/signature.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace vfxgen::verify {
namespace {

constexpr unsigned cell_word_bits = 40;
/// They run only for a dispatch that is about to fail.
constexpr error_model::Trial exploring_trials = 24;

DispatchTrace::Cell cell_at(std::size_t parameter, std::size_t word) { return (parameter << cell_word_bits) | word; }
std::uint32_t parameter_of(DispatchTrace::Cell cell) { return static_cast<std::uint32_t>(cell >> cell_word_bits); }
std::size_t word_of(DispatchTrace::Cell cell) { return cell & ((std::uint64_t{1} << cell_word_bits) - 1); }

} // namespace

DispatchModel::DispatchModel(const ir::Module& module, const pipeline::Pipeline& pipeline,
                             const pipeline::StageFunction& stage, const vulkan::DeviceInfo& device)
    : StageModel(module, pipeline, stage, device), module_(module), stages_(pipeline), compute_(stage),
      team_size_(stage.works_in_groups() ? stage.size : 1) {
    for (const ir::Variable& parameter : module.functions[stage.function].parameters()) {
        const bool is_written = parameter.type.kind == ir::TypeKind::Buffer && module.array(parameter.type).writable;
        scalars_.push_back(is_written ? module.scalars(module.array(parameter.type).element)
                                      : std::vector<ir::Scalar>{});
    }
    if (stage.teamwork.has_barriers) {
        fibers_.emplace(stage.size);
    }
}

bool DispatchModel::is_shared(Cell cell) const {
    return compute_.arguments[parameter_of(cell)].role == pipeline::Role::Shared;
}

Element DispatchModel::element_of(Cell cell) const {
    return {compute_.arguments[parameter_of(cell)].slot, word_of(cell) / scalars_[parameter_of(cell)].size()};
}

ir::Scalar DispatchModel::type_of(Cell cell) const {
    const std::vector<ir::Scalar>& scalars = scalars_[parameter_of(cell)];
    return scalars[word_of(cell) % scalars.size()];
}

std::string DispatchModel::name_of(Cell cell) const {
    const ir::Variable& parameter = module_.functions[compute_.function].locals[parameter_of(cell)];
    const ir::Type whole = module_.array(parameter.type).element;
    if (is_shared(cell) && !whole.is_array()) {
        return ir::written_name(parameter);
    }
    const ir::Type element = is_shared(cell) ? module_.array(whole).element : whole;
    return fmt::format("{}[{}]", ir::written_name(parameter), word_of(cell) / module_.word_count(element));
}

std::size_t DispatchModel::first_thread_of(const DispatchTrace& trace, std::size_t team) const {
    return std::size_t{trace.dispatch.first_group} * compute_.size + team * team_size_;
}

std::size_t DispatchModel::buffer_words(std::uint32_t resource) {
    return is_shared(cell_at(resource, 0)) ? scalars_[resource].size() : StageModel::buffer_words(resource);
}

void DispatchModel::stop_for(const error_model::Fault& fault, std::size_t thread, std::string detail) {
    if (!trace_->hazard) {
        trace_->hazard = fault;
        trace_->faulty_thread = thread;
        trace_->hazard_detail = std::move(detail);
    }
}

void DispatchModel::note(Cell cell, MemoryAccess::Kind kind, ir::Location at) {
    if (!watch_ || trace_->hazard) {
        return;
    }
    const MemoryAccess access{kind, thread_, at};
    const bool in_group = is_shared(cell);
    // The write that it lacks may yet come in this turn, which is a race and the better report.
    if (in_group && kind != MemoryAccess::Kind::Write && !shared_.contains(cell) && !watch_->unset) {
        watch_->unset = {cell, access};
    }
    if (const auto other = (in_group ? watch_->shared_races : watch_->buffer_races).add(cell, access)) {
        const char* hint = in_group                         ? ", with no barrier between"
                           : compute_.teamwork.has_barriers ? "; a barrier orders only shared memory"
                                                            : "";
        stop_for({.problem = in_group ? error_model::Problem::MissingBarrier : error_model::Problem::Race, .at = at},
                 thread_,
                 fmt::format("thread {} {} {} here, which races with thread {}, which {} it at {}{}", thread_,
                             access.verb(), name_of(cell), other->thread, other->verb(),
                             ir::describe(module_, other->at), hint));
    }
}

double DispatchModel::load(Cell cell) {
    const auto& memory = is_shared(cell) ? shared_ : buffers_;
    if (const auto written = memory.find(cell); written != memory.end()) {
        return written->second;
    }
    return is_shared(cell)
               ? 0
               : ir::to_number(type_of(cell), trace_->inputs->values[element_of(cell).first][word_of(cell)]);
}

double DispatchModel::read(std::uint32_t resource, std::size_t word, ir::Location at) {
    if (scalars_[resource].empty()) {
        return StageModel::read(resource, word, at);
    }
    note(cell_at(resource, word), MemoryAccess::Kind::Read, at);
    return load(cell_at(resource, word));
}

void DispatchModel::write(std::uint32_t resource, std::size_t word, double value, ir::Location at) {
    const Cell cell = cell_at(resource, word);
    note(cell, MemoryAccess::Kind::Write, at);
    if (is_shared(cell)) {
        shared_[cell] = value;
    } else {
        buffers_[cell] = team_.writes[cell] = value;
    }
}

ir::Word DispatchModel::change(std::uint32_t resource, std::size_t word, const error_model::AtomicChange& change,
                               ir::Location at) {
    const Cell cell = cell_at(resource, word);
    note(cell, MemoryAccess::Kind::Atomic, at);
    const ir::Word present = ir::to_word(change.type, load(cell));
    draw::Words& given = trace_->order[thread_ - first_thread_of(*trace_, 0)];
    if (watch_ && !watch_->is_given) {
        given.push_back(present);
    }
    const std::size_t turn = atomics_taken_[thread_]++;
    const ir::Word old = turn < given.size() ? given[turn] : present;
    const ir::Word result = change.applied_to(old);

    constexpr std::uint64_t hash_prime = 0x100000001b3;
    for (const std::uint64_t part : {std::uint64_t{thread_}, cell, std::uint64_t{result}}) {
        team_.atomics.hash = (team_.atomics.hash ^ part) * hash_prime + 1;
    }
    ++team_.atomics.count;
    (is_shared(cell) ? shared_ : buffers_)[cell] = ir::to_number(change.type, result);
    if (is_shared(cell)) {
        shared_chains_.add(cell, present, old, result);
    } else if (watch_) {
        watch_->buffer_chains.add(cell, present, old, result);
        trace_->settled[cell] = 0;
        trace_->writers.try_emplace(element_of(cell));
    }
    return old;
}

void DispatchModel::wait() {
    const std::size_t thread = thread_;
    fibers_->wait();
    thread_ = thread;
}

void DispatchModel::settle(draw::AtomicChains& chains) {
    const std::optional<Cell> broken = chains.settle([&](Cell cell, ir::Word latest, ir::Word last) {
        double& value = (is_shared(cell) ? shared_ : buffers_)[cell];
        value = value == ir::to_number(type_of(cell), latest) ? ir::to_number(type_of(cell), last) : value;
    });
    if (broken && watch_ && !trace_->objection) {
        trace_->objection = fmt::format(
            "no order of the source's atomics on {} gives the values that its atomics returned", name_of(*broken));
    }
}

void DispatchModel::meet() {
    settle(shared_chains_);
    if (!watch_) {
        return;
    }
    if (const auto unset = std::exchange(watch_->unset, std::nullopt)) {
        const auto& [cell, access] = *unset;
        const ir::Location declared = module_.functions[compute_.function].locals[parameter_of(cell)].at;
        stop_for({.problem = error_model::Problem::UnsetShared, .at = access.at}, access.thread,
                 fmt::format("thread {} {} {} here, which is still as it was declared at {}", access.thread,
                             access.verb(), name_of(cell), ir::describe(module_, declared)));
    }
    watch_->shared_races.clear();
    if (team_.fault && team_.fault->is_hazard()) {
        stop_for(*team_.fault, team_.faulty_thread, "");
    }
}

void DispatchModel::run_thread(std::size_t thread, error_model::Trial trial) {
    thread_ = thread;
    const draw::Inputs& inputs = *trace_->inputs;
    const std::optional<error_model::Fault> fault =
        run(inputs, draw::arguments_of(compute_, stages_, inputs, {.index = thread}), trial);
    if (fault && (!team_.fault || fault->is_worse_than(*team_.fault))) {
        team_.fault = fault;
        team_.faulty_thread = thread;
    }
}

DispatchTrace::TeamRun DispatchModel::run_team(DispatchTrace& trace, std::size_t team, error_model::Trial trial) {
    trace_ = &trace;
    shared_.clear();
    if (!watch_) {
        buffers_.clear();
        atomics_taken_.clear();
    }
    const std::size_t first = first_thread_of(trace, team);
    if (fibers_) {
        fibers_->run([&](std::uint32_t lane) { run_thread(first + lane, trial); }, [&] { meet(); });
    } else {
        for (std::size_t lane = 0; lane < team_size_; ++lane) {
            run_thread(first + lane, trial);
        }
        meet();
    }
    return std::exchange(team_, {});
}

void DispatchModel::check_counts() {
    for (std::size_t i = 0; i < trace_->order.size(); ++i) {
        const std::size_t thread = first_thread_of(*trace_, 0) + i;
        if (const std::size_t made = trace_->order[i].size(); made != atomics_taken_[thread]) {
            trace_->objection =
                fmt::format("its thread {} ran {} atomics, and the source's {}", thread, made, atomics_taken_[thread]);
            trace_->miscounted.insert(i / team_size_);
        }
    }
}

DispatchTrace DispatchModel::trace(const draw::Inputs& inputs, draw::Dispatch dispatch,
                                   std::optional<draw::AtomicOrder> order) {
    const std::size_t threads = std::size_t{dispatch.groups} * compute_.size;
    watch_.emplace(Watch{.is_given = order.has_value()});
    DispatchTrace found{&inputs, dispatch, std::move(order).value_or(draw::AtomicOrder(threads))};
    trace_ = &found;
    buffers_.clear();
    atomics_taken_.clear();
    for (std::size_t team = 0; team < threads / team_size_ && !found.hazard; ++team) {
        const DispatchTrace::TeamRun own = run_team(found, team, error_model::nominal);
        found.atomics.push_back(own.atomics);
        for (const auto& [cell, value] : own.writes) {
            found.writers[element_of(cell)].insert(team);
        }
        // Its fault may be why it wrote nothing, and some sample must report that.
        if (own.fault && own.writes.empty()) {
            found.spoilt_team = team;
        }
    }
    settle(watch_->buffer_chains);
    for (auto& [cell, value] : found.settled) {
        value = buffers_[cell];
    }
    if (!found.hazard) {
        check_counts();
    }
    watch_.reset();
    trace_ = nullptr;
    return found;
}

std::optional<error_model::Fault> DispatchModel::evaluate(DispatchTrace& trace, Element element,
                                                          error_model::Trial trial, std::span<double> outputs,
                                                          std::optional<std::size_t> team) {
    const auto takes_buffer = [&](const pipeline::Argument& each) {
        return each.role == pipeline::Role::Resource && each.slot == element.first;
    };
    const auto parameter =
        static_cast<std::size_t>(std::ranges::find_if(compute_.arguments, takes_buffer) - compute_.arguments.begin());
    const std::size_t first_word = element.second * outputs.size();
    std::ranges::transform(scalars_[parameter], std::span(trace.inputs->values[element.first]).subspan(first_word),
                           outputs.begin(), ir::to_number);
    const Cell first = cell_at(parameter, first_word);
    const auto apply = [&](const std::map<Cell, double>& writes) {
        for (auto write = writes.lower_bound(first); write != writes.end() && write->first < first + outputs.size();
             ++write) {
            outputs[write->first - first] = write->second;
        }
    };

    const auto known = trace.writers.find(element);
    std::set<std::size_t> teams = known != trace.writers.end() ? known->second : std::set<std::size_t>{};
    if (team) {
        teams.insert(*team);
    }
    std::optional<error_model::Fault> fault;
    for (const std::size_t each : teams) {
        // A group writes many elements, and each asks for the same runs.
        const bool is_kept = team_size_ > 1 && machine().is_repeatable();
        if (is_kept && !trace.group_runs.contains({each, trial})) {
            trace.group_runs[{each, trial}] = run_team(trace, each, trial);
        }
        const DispatchTrace::TeamRun fresh = is_kept ? DispatchTrace::TeamRun{} : run_team(trace, each, trial);
        const DispatchTrace::TeamRun& own = is_kept ? trace.group_runs[{each, trial}] : fresh;
        error_model::keep_worse(fault, own.fault);
        apply(own.writes);
    }
    apply(trace.settled);
    return fault;
}

bool DispatchModel::explore(DispatchTrace& trace) {
    std::set<std::size_t> unexplained = trace.miscounted;
    bool changes_operands = false;
    for (std::size_t team = 0; team < trace.atomics.size(); ++team) {
        for (error_model::Trial trial = 0; trial < exploring_trials; ++trial) {
            const DispatchTrace::TeamRun own = run_team(trace, team, trial);
            if (own.atomics.count != trace.atomics[team].count) {
                unexplained.erase(team);
            } else if (own.atomics.hash != trace.atomics[team].hash) {
                changes_operands = true;
            }
            for (const auto& [cell, value] : own.writes) {
                trace.writers[element_of(cell)].insert(team);
            }
        }
    }
    return unexplained.empty() && (changes_operands || !trace.miscounted.empty());
}

} // namespace vfxgen::verify
