// The folder predicts how far a conforming GPU may stray. It compiles the IR to scalar instructions and runs them in
// doubles, moving each result within the error that the APIs allow.
//
// A trial is one imaginary GPU, and depends only on its number and the inputs. The model also stops at whatever would
// crash or hang the source, so it runs before anything else does.
#pragma once

#include "vfxgen/verify/error_model/arithmetic.hpp"

#include <array>
#include <set>
#include <span>

namespace vfxgen::error_model {

/// What a stage reaches beyond its arguments. A resource is known by the position of its parameter.
class Surroundings {
public:
    virtual ~Surroundings() = default;

    virtual std::size_t buffer_words(std::uint32_t resource) = 0;
    virtual double read(std::uint32_t resource, std::size_t word) = 0;
    virtual void write(std::uint32_t resource, std::size_t word, double value) = 0;
    /// Without a level, the neighbouring pixels decide it.
    virtual std::array<double, 4> sample(std::uint32_t resource, double u, double v, std::optional<double> level,
                                         Noise& noise) = 0;
    virtual double derivative(double value, bool vertical, Noise& noise) = 0;
};

/// One arithmetic instruction as it ran.
struct Step {
    std::uint32_t position;
    ir::Location at;
    ir::Op op;
    bool is_float;
    double result;
    std::array<double, 3> operands;
};

/// Runs a function as any conforming GPU might.
class Machine {
public:
    Machine(const ir::Module& module, std::uint32_t function);

    /// Returns the fault that ended the run, or the first that reached a result, a condition or an index.
    std::optional<Fault> run(std::span<const ir::Word> inputs, Trial trial, std::span<double> outputs,
                             Surroundings* surroundings = nullptr);

    /// Whether the code has a loop, an index or an integer division, without which nothing can crash or hang.
    bool can_stop() const { return can_stop_; }
    /// Whether the last run stopped, or might have if an undefined value that steered it had been another.
    bool was_hazardous() const { return can_stop_ && (is_adrift_ || (fault_ && fault_->stops())); }

    /// Later runs append their steps to `trace`, until it is set to null.
    void record(std::vector<Step>* trace) { trace_ = trace; }
    /// The branches in the user's code that no nominal run has taken.
    std::vector<Branch> unvisited() const;
    /// Says whether the inputs of later runs are ones that the code is meant for.
    void set_tame(bool is_tame) { is_tame_ = is_tame; }
    /// The places where nominal runs on such inputs overflowed an int.
    const std::set<ir::Location>& signed_overflows() const { return signed_overflows_; }

private:
    void execute(Noise& noise, Surroundings* surroundings);
    bool calculate(const Instruction& instruction, Noise& noise);
    bool offset(const Instruction& instruction, double start, std::size_t count);
    void reach_out(const Instruction& instruction, Noise& noise, Surroundings& surroundings);
    Fault fault_at(const Instruction& instruction, Problem problem, double first, double second) const;
    double use(Register cell);
    double steer_by(Register cell);

    Code code_;
    std::vector<Cell> cells_;
    std::vector<std::uint32_t> calls_;
    std::vector<Fault> spoilers_;
    std::optional<Fault> fault_;
    std::vector<bool> visited_;
    std::vector<Step>* trace_ = nullptr;
    bool can_stop_;
    bool is_adrift_ = false;
    bool is_tame_ = false;
    std::set<ir::Location> signed_overflows_;
};

} // namespace vfxgen::error_model
