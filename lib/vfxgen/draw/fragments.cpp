#include "vfxgen/draw/fragments.hpp"

#include "vfxgen/draw/replay.hpp"
#include "vfxgen/ir/build.hpp"
#include "vfxgen/run/readers/glslang.hpp"
#include "vfxgen/support/error.hpp"

#include <algorithm>
#include <cmath>

namespace vfxgen::draw {
namespace {

/// Above those of a pipeline's own resources.
constexpr ReplaySlots vulkan_slots{61, 62};
/// OpenGL has few, and numbers them apart from blocks and textures.
constexpr ReplaySlots opengl_slots{0, 1};
constexpr std::size_t header_words = 4;
constexpr std::size_t max_fragment_words = std::size_t{32} << 20U;

Words compile_helper(const std::string& text, ir::Stage stage) {
    return readers::compile_for_vulkan({{"<harness>", text}}, readers::Syntax::Glsl, stage);
}

ir::RenderState catching_state(const pipeline::Pipeline& pipeline) {
    return {.cull = pipeline.state.cull, .depth_test = ir::Comparison::Always, .depth_write = false};
}

auto catch_on_vulkan(const vulkan::Device& device, const pipeline::Pipeline& pipeline) {
    if (!device.info().has_fragment_stores) {
        throw vulkan::BeyondDevice(device.info().name + " cannot store from a fragment stage");
    }
    TriangleDrawer drawer(device, pipeline, compile_helper(catcher_text(pipeline, vulkan_slots), ir::Stage::Fragment),
                          catching_state(pipeline));
    return [drawer](const Words& triangles, Words records, gpu::Frame& frame, const gpu::Draw& rows) mutable {
        std::vector<gpu::Binding> bindings{{.slot = vulkan_slots.fragments, .words = std::move(records)}};
        drawer.draw(triangles, bindings, frame, rows);
        return std::move(bindings[0].words);
    };
}

auto catch_on_opengl(const opengl::Driver& driver, const pipeline::Pipeline& pipeline) {
    const opengl::Program program{.vertex = {"<harness>", replay_text(pipeline, opengl_slots, "gl_VertexID")},
                                  .fragment = {"<harness>", catcher_text(pipeline, opengl_slots)}};
    return [driver, program, &pipeline](Words triangles, Words records, gpu::Frame& frame, const gpu::Draw&) {
        spread_flat_values(pipeline.raster, std::span(triangles));
        const gpu::Draw all{.count = static_cast<std::uint32_t>(triangles.size() / pipeline.raster.words)};
        std::vector<gpu::Binding> bindings{{.slot = opengl_slots.fragments, .words = std::move(records)},
                                           {.slot = opengl_slots.triangles, .words = std::move(triangles)}};
        driver.draw(program, replay_state(pipeline, catching_state(pipeline)), all, bindings, frame);
        return std::move(bindings[0].words);
    };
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
      rasteriser_(device,
                  {.vertex = compile_helper(replay_text(pipeline, vulkan_slots, "gl_VertexIndex"), ir::Stage::Vertex),
                   .fragment = std::move(fragment),
                   .state = state,
                   .conventions = {.reversed_z = pipeline.conventions.reversed_z}}) {}

void TriangleDrawer::draw(const Words& triangles, std::vector<gpu::Binding>& bindings, gpu::Frame& frame,
                          gpu::Draw rows) {
    rows.count = static_cast<std::uint32_t>(triangles.size() / vertex_words_);
    bindings.push_back({.slot = vulkan_slots.triangles, .words = triangles});
    rasteriser_.draw(rows, bindings, frame);
    bindings.pop_back();
}

FragmentCatcher::FragmentCatcher(const pipeline::Pipeline& pipeline, bool rows_run_up, Catch draw)
    : lane_words_(pipeline.raster.words),
      record_words_(header_words + lane_words_ * (pipeline.fragment->uses_derivatives ? 4 : 1)),
      row_word_(*pipeline.raster.position() + 1), rows_run_up_(rows_run_up), catch_(std::move(draw)) {}

FragmentCatcher::FragmentCatcher(const vulkan::Device& device, const pipeline::Pipeline& pipeline)
    : FragmentCatcher(pipeline, false, catch_on_vulkan(device, pipeline)) {}

FragmentCatcher::FragmentCatcher(const opengl::Driver& driver, const pipeline::Pipeline& pipeline)
    : FragmentCatcher(pipeline, pipeline.conventions.gl_upright, catch_on_opengl(driver, pipeline)) {}

void FragmentCatcher::count_rows_from_top(Fragments& fragments, std::uint32_t height) const {
    fragments.rows_above = height % 2;
    for (Fragment& fragment : fragments.all) {
        fragment.y = height - 1 - fragment.y;
        for (std::size_t lane = 0; lane < record_words_ - header_words; lane += lane_words_) {
            ir::Word& row = fragments.words[fragment.first_word + lane + row_word_];
            row = ir::to_word(ir::Scalar::Float, height - ir::to_number(ir::Scalar::Float, row));
        }
    }
}

Fragments FragmentCatcher::run(const Words& triangles, gpu::Frame frame, const gpu::Draw& rows) {
    Words records = catch_(triangles, Words(1 + capacity_ * record_words_), frame, rows);
    const std::size_t count = records[0];
    if (count * record_words_ > max_fragment_words) {
        fail(ExitStatus::Environment, "{} fragments are too many to shade on the CPU; use a smaller --size", count);
    }
    if (count > capacity_) {
        capacity_ = count + count / 4;
        return run(triangles, std::move(frame), rows);
    }
    records.resize(1 + count * record_words_);
    records.shrink_to_fit();
    Fragments found{std::move(records), lane_words_};
    for (std::size_t first = 1; first < 1 + count * record_words_; first += record_words_) {
        found.all.push_back({found.words[first], found.words[first + 1], found.words[first + 2],
                             found.words[first + 3] != 0, first + header_words});
    }
    if (rows_run_up_) {
        count_rows_from_top(found, frame.height);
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
