#include "vfxgen/verify/function_inputs.hpp"

#include "vfxgen/verify/error_model/steering.hpp"

namespace vfxgen::verify {
namespace {

using error_model::Domain;
using Sample = std::vector<ir::Word>;

/// Each end is tried among this many choices of the other parameters.
constexpr std::size_t bases_for_ends = 2;
/// Searches for each branch, from different starts, so that its code meets more than one input.
constexpr std::size_t searches_for_branch = 4;
/// Branches that one in this many samples reaches are not worth a search.
constexpr std::size_t scouted_samples = 512;

class InputChooser {
public:
    InputChooser(CallSamples& samples, const Domain& domain, std::size_t count, Random random)
        : samples_(samples), domain_(domain), width_(samples.record().size()), drawn_(count), count_(count),
          words_(domain.draw(count, random)), random_(random.bits()), outputs_(samples.output_count()) {}

    Subject run() {
        if (width_ > 0) {
            add_ends();
            add_steered();
        }
        samples_.set_inputs(std::move(words_), count_);
        Subject subject = samples_.subject();
        subject.is_edge = [drawn = drawn_](std::size_t sample) { return sample >= drawn || Domain::is_edge(sample); };
        return subject;
    }

private:
    Sample ordinary_input() {
        // A domain's first sample is an edge case.
        const Sample two = domain_.draw(2, Random(random_.bits()));
        return {two.begin() + static_cast<std::ptrdiff_t>(width_), two.end()};
    }

    /// Takes the place of the next edge case that was drawn.
    void add(const Sample& input) {
        const std::size_t sample = next_edge_ < drawn_ ? next_edge_ : count_++;
        next_edge_ += Domain::edge_period;
        words_.resize(count_ * width_);
        std::ranges::copy(input, &words_[sample * width_]);
        samples_.machine().run(input, error_model::nominal, outputs_);
    }

    void add_ends() {
        for (std::size_t i = 0; i < bases_for_ends; ++i) {
            std::ranges::for_each(domain_.ends(ordinary_input()), [&](const Sample& input) { add(input); });
        }
    }

    void add_steered() {
        error_model::Machine& machine = samples_.machine();
        for (std::size_t i = 0; i < std::min(count_, scouted_samples) && !machine.unvisited().empty(); ++i) {
            const auto fault = machine.run(Input(words_).subspan(i * width_, width_), error_model::nominal, outputs_);
            if (fault && fault->problem == error_model::Problem::EndlessLoop) {
                return;
            }
        }
        std::vector<error_model::Branch> missed = machine.unvisited();
        missed.resize(std::min(missed.size(), error_model::most_steered_branches));
        for (const error_model::Branch& branch : missed) {
            const error_model::Try attempt = [&](Input input) {
                return machine.approach(branch, [&] { machine.run(input, error_model::nominal, outputs_); });
            };
            for (std::size_t i = 0; i < searches_for_branch; ++i) {
                const std::optional<Sample> found = steer(domain_, start_for(attempt), attempt, random_);
                if (!found) {
                    break;
                }
                add(steered_.emplace_back(*found));
            }
        }
    }

    /// The nearest of a few inputs. The latest ones were steered, and may have opened the way to this branch.
    Sample start_for(const error_model::Try& attempt) {
        constexpr std::size_t candidates = 16;
        Sample best = ordinary_input();
        error_model::Approach nearest = attempt(best);
        for (std::size_t i = 0; i < candidates; ++i) {
            Sample other =
                i < steered_.size() && !nearest.is_decided ? steered_[steered_.size() - 1 - i] : ordinary_input();
            if (const error_model::Approach found = attempt(other); found.is_nearer_than(nearest) && !found.is_taken) {
                best = std::move(other);
                nearest = found;
            }
        }
        return best;
    }

    CallSamples& samples_;
    const Domain& domain_;
    std::size_t width_;
    std::size_t drawn_;
    std::size_t count_;
    std::vector<ir::Word> words_;
    Random random_;
    std::vector<double> outputs_;
    std::vector<Sample> steered_;
    std::size_t next_edge_ = Domain::first_mixed_edge;
};

} // namespace

Subject choose_inputs(CallSamples& samples, const Domain& domain, std::size_t count, Random random) {
    return InputChooser(samples, domain, count, random).run();
}

} // namespace vfxgen::verify
