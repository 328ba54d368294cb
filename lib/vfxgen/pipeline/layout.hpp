// The one layout in GPU memory that std140, std430, HLSL's cbuffer and Metal can all express. Structs are flattened,
// a bool is a uint, a matrix is columns of four, and the elements of an array are padded to four components.
#pragma once

#include "vfxgen/pipeline/leaves.hpp"

namespace vfxgen::pipeline {

struct Member {
    Leaf leaf;
    ir::Type stored; ///< Of one element.
    std::uint32_t offset;

    bool is_array() const { return !leaf.extents.empty(); }
    std::uint32_t element_size() const { return stored.is_matrix() ? 16U * stored.width : 4U * stored.width; }
    std::uint32_t size() const { return element_size() * leaf.count(); }
};

struct Layout {
    ir::Type type;
    std::string name; ///< Of the host's struct.
    std::vector<Member> members;
    std::uint32_t size;
};

/// The size of a uniform block is a multiple of 16.
Layout lay_out(const ir::Module& module, ir::Type type, bool is_uniform);

/// Adds the struct that shaders declare for the layout.
ir::Type add_stored_struct(ir::Module& module, const Layout& layout, const std::string& name);

} // namespace vfxgen::pipeline
