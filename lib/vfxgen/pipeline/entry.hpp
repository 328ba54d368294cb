// Wraps a stage in the entry point that a GPU calls.
#pragma once

#include "vfxgen/pipeline/pipeline.hpp"
#include "vfxgen/pipeline/registers.hpp"

namespace vfxgen::pipeline {

/// What the API that runs the shader lacks.
struct Api {
    bool counts_from_draw = false; ///< Direct3D's vertex and instance numbers leave out the start of the draw.
    bool lacks_buffers = false;    ///< OpenGL 3.3 and ES 3.0 pull a triangle from the attributes of an instance.
    bool counts_rows_up = false;   ///< OpenGL's pixel y runs from the bottom of the picture.
    bool last_provokes = false;    ///< OpenGL takes flat values from the last vertex of a triangle.
    /// Set if it has too few registers for the slots of a crowded file.
    std::optional<BufferRegisters> registers{};
};

inline constexpr std::string_view color_output_name = "o_color";
inline constexpr std::string_view target_block_name = "vfx_target_block";

/// The result has its matrices by rows.
ir::Shader build_entry(const ir::Module& module, const Pipeline& pipeline, const Entry& entry, Api api);

/// For a geometry entry point that is written as text: a vertex shader that calls
/// `Strip name(array<Corner, 3>, uint triangle)`, which reads the resources and calls the stage.
ir::Shader build_strip_function(const ir::Module& module, const Pipeline& pipeline, const std::string& name, Api api);

/// The inputs of a vertex entry point, by location.
std::vector<streams::Attribute> attributes_of(const Pipeline& pipeline, const Entry& entry, Api api);

std::string attribute_name(const streams::Attribute& attribute);

/// Whether the entry point reads the block at Pipeline::draw_slot.
bool reads_draw_block(const Entry& entry, Api api);

/// Whether the fragment entry turns the API's rows over, and so may read the block named `target_block_name`.
bool turns_rows(const Pipeline& pipeline, Api api);

/// What the pulled form gives for a vertex that was not emitted.
std::vector<ir::Word> collapsed_vertex(const Interface& raster);

} // namespace vfxgen::pipeline
