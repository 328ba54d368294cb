#include "vfxgen/draw/reference.hpp"

#include "vfxgen/draw/native_stage.hpp"

#include <algorithm>
#include <bit>

namespace vfxgen::draw {

Words Reference::vertices(const Inputs& inputs) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    NativeStage call(*unit_, *native_, *stages.vertex, inputs);
    const std::size_t words = stages.vertex_result().words;
    return run_(inputs.invocation_count(), inputs.invocation_count() * words,
                [&](std::size_t i, std::span<ir::Word> results) {
                    call(vertex_arguments(stages, inputs, i), results.subspan(i * words));
                });
}

Words Reference::triangles(const Inputs& inputs) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    const Words shaded = vertices(inputs);
    const std::size_t words = stages.vertex_result().words;
    Words corners;
    for (std::size_t first = 0; first < inputs.invocation_count(); first += inputs.vertex_count) {
        for (const ir::Word index : inputs.indices) {
            std::copy_n(&shaded[(first + index) * words], words, std::back_inserter(corners));
        }
    }
    if (!stages.geometry) {
        return corners;
    }
    NativeStage call(*unit_, *native_, *stages.geometry, inputs);
    const Words collapsed = pipeline::collapsed_vertex(stages.raster);
    const std::size_t list_words = stages.pulled_vertices() * collapsed.size();
    Words strip(stages.geometry->size * collapsed.size() + 1);
    return run_(inputs.triangle_count(), inputs.triangle_count() * list_words,
                [&](std::size_t i, std::span<ir::Word> results) {
                    call(arguments_of(*stages.geometry, stages, inputs,
                                      {std::span(corners).subspan(3 * i * words, 3 * words), i}),
                         strip);
                    unroll_strip<ir::Word>(stages, strip, ir::to_number(ir::Scalar::Int, strip.back()), collapsed,
                                           results.subspan(i * list_words));
                });
}

Words Reference::pixels(const Inputs& inputs, const Fragments& fragments) const {
    const pipeline::Pipeline& stages = unit_->pipeline;
    NativeStage call(*unit_, *native_, *stages.fragment, inputs);
    const std::vector<ir::Scalar> scalars =
        unit_->module.scalars(unit_->module.functions[stages.fragment->function].result);
    Words words(scalars.size());
    std::vector<double> result(scalars.size());
    const auto shade = [&](const Fragment& fragment) {
        const auto run = [&](unsigned lane) {
            call(arguments_of(*stages.fragment, stages, inputs, fragments.invocation(fragment, lane)), words);
            if (lane == 0) {
                std::ranges::transform(scalars, words, result.begin(), ir::to_number);
            }
        };
        call.quad = fragments.quad(fragment);
        stages.fragment->uses_derivatives ? call.quad.settle(run) : run(0);
        return std::span<const double>(result);
    };
    return run_(fragments.pixel_count(), fragments.pixel_count() * Pixel().size(),
                [&](std::size_t i, std::span<ir::Word> results) {
                    const std::span<const Fragment> own = fragments.of_pixel(i);
                    const Pixel pixel = composite(stages, fragments, own, pixel_at(inputs.backdrop, own[0]), shade,
                                                  [](double) { return 0.0; });
                    std::ranges::transform(pixel, &results[i * pixel.size()],
                                           [](double value) { return ir::to_word(ir::Scalar::Float, value); });
                });
}

void paint_pixels(const Fragments& fragments, std::span<const ir::Word> pixels, gpu::Frame& frame) {
    for (std::size_t i = 0; i < fragments.pixel_count(); ++i) {
        const Fragment& first = fragments.of_pixel(i)[0];
        const std::size_t place = std::size_t{first.y} * frame.width + first.x;
        std::ranges::transform(pixels.subspan(5 * i, 4), frame.color[place].begin(), std::bit_cast<float, ir::Word>);
        frame.depth[place] = std::bit_cast<float>(pixels[5 * i + 4]);
    }
}

} // namespace vfxgen::draw
