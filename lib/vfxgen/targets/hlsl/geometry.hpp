// The entry point of a geometry stage, which is written as text.
#pragma once

#include "vfxgen/targets/cross/chunks.hpp"
#include "vfxgen/targets/unit.hpp"

namespace vfxgen::hlsl {

struct GeometryText {
    ir::Type strip;
    std::string call;        ///< Of the stage, on `corners`.
    std::string output_type; ///< Of the stream's elements.
    std::string convert;     ///< The function that makes one from a vertex of the strip.
};

/// The statements that make the strip from the entry point's parameter `input`, and append its vertices to `stream`.
std::string geometry_body(const ir::Module& module, const pipeline::Pipeline& stages, const GeometryText& parts,
                          std::string_view half);

cross::Chunks geometry_chunks(const targets::Unit& unit);

} // namespace vfxgen::hlsl
