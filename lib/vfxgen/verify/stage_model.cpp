#include "vfxgen/verify/stage_model.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/verify/spread.hpp"

#include <cmath>

namespace vfxgen::verify {
namespace {

/// Direct3D keeps this many bits of a position between texels or levels. Vulkan lets a device keep fewer.
constexpr std::uint32_t filter_bits = 8;
/// A level may be chosen from the longer side of the pixel's footprint or from the sum of both.
constexpr double level_freedom = 0.5;
/// A filtered channel is a weighted sum of several texels, each step of which rounds.
constexpr double filter_ulps = 4;
/// The same four roundings at the size of 1, for a dark result between bright texels.
constexpr double filter_absolute_error = 0x1p-22;

/// How a GPU filters, and which neighbours it takes, is nothing that a shader can mend. So the trials that judge
/// portability leave it out, and the later ones, which judge a target, take it in.
bool takes_liberties(const error_model::Noise& noise) { return noise.trial() >= Spread::survey_trials; }

double step_of(std::uint32_t device_bits) {
    return std::exp2(-static_cast<double>(std::min(device_bits, filter_bits)));
}

} // namespace

StageModel::StageModel(const ir::Module& module, const pipeline::Pipeline& pipeline,
                       const pipeline::StageFunction& stage, const vulkan::DeviceInfo& device)
    : pipeline_(pipeline), stage_(stage), machine_(module, stage.function),
      result_(module.word_count(module.functions[stage.function].result)), texel_step_(step_of(device.texel_bits)),
      level_step_(step_of(device.level_bits)) {
    for (const pipeline::Resource& resource : pipeline_.resources) {
        element_scalars_.push_back(module.scalars(resource.type));
    }
}

std::optional<error_model::Fault> StageModel::run(const draw::Inputs& inputs, const draw::Words& arguments,
                                                  error_model::Trial trial, draw::Quad* quad) {
    inputs_ = &inputs;
    quad_ = quad;
    writes_.clear();
    reads_.clear();
    return machine_.run(arguments, trial, result_, this);
}

bool StageModel::is_safe(const draw::Inputs& inputs, const draw::Words& arguments, draw::Quad* quad) {
    const auto survives = [&](error_model::Trial trial) {
        if (quad != nullptr) {
            quad->replay();
        }
        run(inputs, arguments, trial, quad);
        return !machine_.was_hazardous();
    };
    return !machine_.can_stop() || (survives(error_model::nominal) && survives(0) && survives(1));
}

std::size_t StageModel::buffer_words(std::uint32_t resource) {
    return inputs_->values[stage_.arguments[resource].slot].size();
}

double StageModel::read(std::uint32_t resource, std::size_t word, ir::Location at) {
    const std::uint32_t slot = stage_.arguments[resource].slot;
    if (const auto written = writes_.find({slot, word}); written != writes_.end()) {
        return written->second.value;
    }
    if (stage_.stage == ir::Stage::Compute && pipeline_.resources[slot].is_written) {
        reads_.emplace(Place(slot, word), at);
    }
    return ir::to_number(element_scalars_[slot][word % element_scalars_[slot].size()], inputs_->values[slot][word]);
}

void StageModel::write(std::uint32_t resource, std::size_t word, double value, ir::Location at) {
    writes_[{stage_.arguments[resource].slot, word}] = {value, at};
}

draw::Slope StageModel::slope(double value, error_model::Noise& noise) {
    const bool other_row = takes_liberties(noise) && noise.sometimes();
    const draw::Slope found = quad_->differentiate(value, other_row, takes_liberties(noise) && noise.sometimes());
    // The neighbours have rounding errors of their own.
    const double error = 2 * noise.gap(std::fabs(value) + std::fabs(found.dx) + std::fabs(found.dy)) +
                         (takes_liberties(noise) ? std::fabs(value - quad_->settled_value()) : 0);
    return {found.dx + error * noise.draw(), found.dy + error * noise.draw()};
}

double StageModel::derivative(double value, bool vertical, error_model::Noise& noise) {
    const draw::Slope found = slope(value, noise);
    return noise.round(vertical ? found.dy : found.dx);
}

std::array<double, 4> StageModel::sample(std::uint32_t resource, double u, double v, std::optional<double> level,
                                         error_model::Noise& noise) {
    const draw::Texture& texture = inputs_->textures[stage_.arguments[resource].slot];
    const auto liberty = [&](double size) { return takes_liberties(noise) ? size * noise.draw() : 0; };
    double chosen = 0;
    if (level) {
        chosen = *level + liberty(level_step_);
    } else {
        const draw::Slope along_u = slope(u, noise);
        const draw::Slope along_v = slope(v, noise);
        chosen = texture.level_for(along_u, along_v) + liberty(level_freedom);
    }
    draw::Color color = texture.sample(u, v, chosen, {liberty(texel_step_), liberty(texel_step_)});
    if (!texture.sampler.is_nearest()) {
        const ir::Accuracy accuracy{.ulps = filter_ulps,
                                    .absolute = takes_liberties(noise) ? filter_absolute_error : 0};
        for (double& channel : color) {
            channel = noise.approximate(channel, accuracy);
        }
    }
    return color;
}

} // namespace vfxgen::verify
