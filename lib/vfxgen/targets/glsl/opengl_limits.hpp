// What OpenGL 3.3 and ES 3.0 cannot do, or do otherwise than the language says.
#pragma once

#include "vfxgen/targets/target.hpp"

namespace vfxgen::glsl {

std::optional<std::string> find_opengl_obstacle(const targets::Target& target, const pipeline::Pipeline& stages,
                                                const pipeline::Entry& entry);
std::optional<std::string> find_es_obstacle(const targets::Target& target, const pipeline::Pipeline& stages,
                                            const pipeline::Entry& entry);

/// For an effect that can tell which way rows run, when no convention makes OpenGL's run as the language's do.
std::vector<ir::Note> find_row_warnings(const targets::Unit& unit);

/// Throws an Error if the last function reaches an array of arrays.
void refuse_nested_arrays(ir::Module& module);

} // namespace vfxgen::glsl
