// A stage on the error model, with its textures, buffers and neighbours.
#pragma once

#include "vfxgen/emit/unit.hpp"
#include "vfxgen/model/machine.hpp"
#include "vfxgen/render/inputs.hpp"
#include "vfxgen/render/quad.hpp"

#include <map>
#include <set>

namespace vfxgen::verify {

class StageModel : private model::Surroundings {
public:
    /// A slot, and a word of that buffer.
    using Place = std::pair<std::uint32_t, std::size_t>;

    StageModel(const emit::Unit& unit, const pipeline::StageFunction& stage);

    /// Buffers start as the inputs have them. `quad` is for a stage that uses derivatives.
    std::optional<model::Fault> run(const render::Inputs& inputs, const render::Words& arguments, model::Trial trial,
                                    render::Quad* quad = nullptr);

    /// Whether the stage can run natively and on a device without a crash or a hang, however it rounds.
    bool is_safe(const render::Inputs& inputs, const render::Words& arguments, render::Quad* quad = nullptr);

    std::span<const double> result() const { return result_; }
    /// What the last run did to buffers that can be written.
    const std::map<Place, double>& writes() const { return writes_; }
    const std::set<Place>& reads() const { return reads_; }
    model::Machine& machine() { return machine_; }

private:
    std::size_t buffer_words(std::uint32_t resource) override;
    double read(std::uint32_t resource, std::size_t word) override;
    void write(std::uint32_t resource, std::size_t word, double value) override;
    std::array<double, 4> sample(std::uint32_t resource, double u, double v, std::optional<double> level,
                                 model::Noise& noise) override;
    double derivative(double value, bool vertical, model::Noise& noise) override;
    render::Slope slope(double value, model::Noise& noise);

    const pipeline::Pipeline& pipeline_;
    const pipeline::StageFunction& stage_;
    model::Machine machine_;
    std::vector<std::vector<ir::Scalar>> element_scalars_; ///< By slot.
    std::vector<double> result_;
    const render::Inputs* inputs_ = nullptr;
    render::Quad* quad_ = nullptr;
    std::map<Place, double> writes_;
    std::set<Place> reads_;
};

} // namespace vfxgen::verify
