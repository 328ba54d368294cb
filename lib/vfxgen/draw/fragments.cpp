#include "vfxgen/draw/fragments.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/run/readers/glslang.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/targets/templates.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace vfxgen::draw {
namespace {

constexpr std::uint32_t triangle_slot = 29;
constexpr std::uint32_t fragment_slot = 30;
constexpr std::size_t header_words = 4;
constexpr std::size_t max_fragment_words = std::size_t{32} << 20U;

Words compile_helper(const char* name, ir::Stage stage, const pipeline::Pipeline& pipeline, std::uint32_t slot) {
    using Json = nlohmann::ordered_json;
    Json varyings = Json::array();
    Json scalars = Json::array();
    for (const pipeline::Varying& varying : pipeline.raster.varyings) {
        const ir::Type type = varying.leaf.type;
        const auto kind = static_cast<std::size_t>(type.scalar);
        const std::string scalar = std::array{"", "int", "uint", "float"}[kind];
        const std::string variable = varying.location             ? fmt::format("v{}", *varying.location)
                                     : stage == ir::Stage::Vertex ? "gl_Position"
                                                                  : "gl_FragCoord";
        if (varying.location) {
            varyings.push_back(
                {{"location", *varying.location},
                 {"name", variable},
                 {"mode", varying.is_flat()                                  ? "flat"
                          : varying.leaf.entity.has(ir::Mark::NoPerspective) ? "noperspective"
                                                                             : "smooth"},
                 {"type",
                  type.is_scalar() ? scalar : fmt::format("{}vec{}", std::array{"", "i", "u", ""}[kind], type.width)}});
        }
        for (unsigned i = 0; i < type.width; ++i) {
            scalars.push_back({{"word", varying.leaf.first_word + i},
                               {"place", variable + "." + "xyzw"[i]},
                               {"from_word", type.scalar == ir::Scalar::Float ? "uintBitsToFloat" : scalar}});
        }
    }
    const std::string text = targets::render_template(name, {{"slot", slot},
                                                             {"varyings", varyings},
                                                             {"scalars", scalars},
                                                             {"words", pipeline.raster.words},
                                                             {"lanes", pipeline.fragment->uses_derivatives ? 4 : 1},
                                                             {"last", pipeline::max_varyings}});
    return readers::compile_for_vulkan({{name, text}}, readers::Syntax::Glsl, stage);
}

double factor_of(ir::BlendFactor factor, std::span<const double> source, const Pixel& target, std::size_t channel) {
    // The factors come in pairs: a value, then one minus it.
    const auto code = static_cast<std::size_t>(factor);
    const double value = std::array{0.0, source[channel], target[channel], source[3], target[3]}[code / 2];
    return code % 2 == 0 ? value : 1 - value;
}

} // namespace

Invocation Fragments::invocation(const Fragment& fragment, unsigned lane) const {
    return {.varying = std::span(words).subspan(fragment.first_word + lane * lane_words, lane_words),
            .is_front = fragment.is_front};
}

TriangleDrawer::TriangleDrawer(const vulkan::Device& device, const pipeline::Pipeline& pipeline, Words fragment,
                               ir::RenderState state)
    : vertex_words_(pipeline.raster.words),
      rasteriser_(device, {.vertex = compile_helper("replay.vert", ir::Stage::Vertex, pipeline, triangle_slot),
                           .fragment = std::move(fragment),
                           .state = state,
                           .conventions = {.reversed_z = pipeline.conventions.reversed_z}}) {}

void TriangleDrawer::draw(const Words& triangles, std::vector<gpu::Binding>& bindings, gpu::Frame& frame,
                          gpu::Draw rows) {
    rows.count = static_cast<std::uint32_t>(triangles.size() / vertex_words_);
    bindings.push_back({.slot = triangle_slot, .words = triangles});
    rasteriser_.draw(rows, bindings, frame);
    bindings.pop_back();
}

FragmentCatcher::FragmentCatcher(const vulkan::Device& device, const pipeline::Pipeline& pipeline)
    : lane_words_(pipeline.raster.words),
      record_words_(header_words + lane_words_ * (pipeline.fragment->uses_derivatives ? 4 : 1)),
      drawer_(device, pipeline, compile_helper("catch.frag", ir::Stage::Fragment, pipeline, fragment_slot),
              {.cull = pipeline.state.cull, .depth_test = ir::Comparison::Always, .depth_write = false}) {}

Fragments FragmentCatcher::run(const Words& triangles, gpu::Frame frame, const gpu::Draw& rows) {
    std::vector<gpu::Binding> bindings{{.slot = fragment_slot, .words = Words(1 + capacity_ * record_words_)}};
    drawer_.draw(triangles, bindings, frame, rows);
    const std::size_t count = bindings[0].words[0];
    if (count * record_words_ > max_fragment_words) {
        fail(ExitStatus::Environment, "{} fragments are too many to shade on the CPU; use a smaller --size", count);
    }
    if (count > capacity_) {
        capacity_ = count + count / 4;
        return run(triangles, std::move(frame), rows);
    }
    bindings[0].words.resize(1 + count * record_words_);
    bindings[0].words.shrink_to_fit();
    Fragments found{std::move(bindings[0].words), lane_words_};
    for (std::size_t first = 1; first < 1 + count * record_words_; first += record_words_) {
        found.all.push_back({found.words[first], found.words[first + 1], found.words[first + 2],
                             found.words[first + 3] != 0, first + header_words});
    }
    std::ranges::sort(found.all, {}, [](const Fragment& each) { return std::tuple(each.y, each.x, each.triangle); });
    for (std::size_t i = 1; i <= count; ++i) {
        if (i == count || found.all[i].x != found.all[i - 1].x || found.all[i].y != found.all[i - 1].y) {
            found.starts.push_back(i);
        }
    }
    return found;
}

Pixel pixel_at(const gpu::Frame& frame, const Fragment& fragment) {
    const std::size_t i = std::size_t{fragment.y} * frame.width + fragment.x;
    return {frame.color[i][0], frame.color[i][1], frame.color[i][2], frame.color[i][3], frame.depth[i]};
}

Pixel composite(const pipeline::Pipeline& pipeline, const Fragments& fragments, std::span<const Fragment> own,
                Pixel pixel, const std::function<std::span<const double>(const Fragment&)>& shade,
                const std::function<double(double size)>& error) {
    const ir::RenderState state = ir::under(pipeline.conventions, pipeline.state);
    const pipeline::FragmentResult& parts = pipeline.result;
    const auto passes = [&](double depth) {
        return (static_cast<unsigned>(state.depth_test) & (depth < pixel[4] ? 1U : depth == pixel[4] ? 2U : 4U)) != 0;
    };
    for (const Fragment& fragment : own) {
        double depth =
            ir::to_number(ir::Scalar::Float, fragments.words[fragment.first_word + *pipeline.raster.position() + 2]);
        if (!parts.depth && !passes(depth)) {
            continue;
        }
        const std::span<const double> result = shade(fragment);
        depth = std::clamp(parts.depth ? result[parts.depth->word] : depth, 0.0, 1.0);
        if ((parts.discard && result[parts.discard->word] != 0) || !passes(depth)) {
            continue;
        }
        const std::span<const double> color = result.subspan(parts.color.word, 4);
        const Pixel before = pixel;
        for (std::size_t i = 0; i < color.size(); ++i) {
            const double added = color[i] * factor_of(state.source, color, before, i);
            const double kept = before[i] * factor_of(state.destination, color, before, i);
            pixel[i] = state.blends()
                           ? static_cast<float>(added + kept + error(std::fabs(color[i]) + std::fabs(before[i])))
                           : color[i];
        }
        pixel[4] = state.depth_write ? depth : pixel[4];
    }
    return pixel;
}

} // namespace vfxgen::draw
