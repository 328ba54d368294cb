// A draw of a triangle list into float colour and depth images.
#pragma once

#include "vfxgen/ir/render_state.hpp"
#include "vfxgen/run/gpu/binding.hpp"

namespace vfxgen::gpu {

/// Its location is its position in the list.
struct VertexInput {
    std::uint32_t components;
    bool is_uint;
    bool per_instance;
    std::uint32_t offset;
};

struct RasterProgram {
    Words vertex;
    Words geometry{};
    Words fragment{}; ///< Without one, nothing is rasterised.
    std::vector<VertexInput> inputs{};
    std::uint32_t vertex_stride = 0;
    std::uint32_t instance_stride = 0;
    ir::RenderState state{};
    ir::Conventions conventions{};
};

struct Draw {
    Words vertices{};
    Words instances{};
    Words indices{}; ///< Empty for a draw without.
    std::uint32_t count = 0;
    std::uint32_t instance_count = 1;
    std::uint32_t first_vertex = 0;
    std::uint32_t first_instance = 0;
    /// Only these rows are drawn.
    std::uint32_t first_row = 0;
    std::uint32_t row_count = UINT32_MAX;
};

/// From the top row down.
struct Frame {
    std::uint32_t width = 1;
    std::uint32_t height = 1;
    std::vector<std::array<float, 4>> color{{}};
    std::vector<float> depth{0};
};

} // namespace vfxgen::gpu
