// Vulkan rasterises and interpolates; this hands the fragments to code on the CPU, and blends what it returns.
#pragma once

#include "vfxgen/draw/inputs.hpp"

#include <functional>

namespace vfxgen::draw {

struct Fragment {
    std::uint32_t x;
    std::uint32_t y;
    std::uint32_t triangle;
    bool is_front;
    std::size_t first_word; ///< Of the varyings of each lane, as Quad numbers them.
};

struct Fragments {
    Words words{};
    std::size_t lane_words = 0;
    std::vector<Fragment> all{};        ///< By pixel, then in the order of drawing.
    std::vector<std::size_t> starts{0}; ///< Of each covered pixel, and the end.

    std::size_t pixel_count() const { return starts.size() - 1; }
    std::span<const Fragment> of_pixel(std::size_t i) const {
        return std::span(all).subspan(starts[i], starts[i + 1] - starts[i]);
    }
    Invocation invocation(const Fragment& fragment, unsigned lane) const;
};

/// Draws a list of finished vertices, whose words are those of Pipeline::raster.
class TriangleDrawer {
public:
    /// With this fragment shader and the pipeline's state.
    TriangleDrawer(const vulkan::Device& device, const pipeline::Pipeline& pipeline, Words fragment,
                   ir::RenderState state);

    void draw(const Words& triangles, std::vector<gpu::Binding>& bindings, gpu::Frame& frame, gpu::Draw rows = {});

private:
    std::uint32_t vertex_words_;
    vulkan::Rasteriser rasteriser_;
};

class FragmentCatcher {
public:
    FragmentCatcher(const vulkan::Device& device, const pipeline::Pipeline& pipeline);

    /// Every fragment that is not culled, in the rows of `rows`.
    Fragments run(const Words& triangles, gpu::Frame frame, const gpu::Draw& rows = {});

private:
    std::size_t lane_words_;
    std::size_t record_words_;
    std::size_t capacity_ = 1 << 12;
    TriangleDrawer drawer_;
};

/// Red, green, blue, alpha and depth.
using Pixel = std::array<double, 5>;

Pixel pixel_at(const gpu::Frame& frame, const Fragment& fragment);

/// Tests and blends the fragments of one pixel. `shade` gives the scalars of the fragment stage's result.
/// `error` gives the rounding error of a sum of terms of that size.
Pixel composite(const pipeline::Pipeline& pipeline, const Fragments& fragments, std::span<const Fragment> own,
                Pixel pixel, const std::function<std::span<const double>(const Fragment&)>& shade,
                const std::function<double(double size)>& error);

} // namespace vfxgen::draw
