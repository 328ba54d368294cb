// Calls a function of an include file on many inputs. OpenGL 3.3 and ES 3.0 have no compute shaders, so a fragment
// shader does it. In ES that is also the only stage whose default precisions are too low.
#pragma once

#include "vfxgen/run/opengl/driver.hpp"

namespace vfxgen::opengl {

struct Call {
    /// Statements that take each input from `uint vfx_read(int)`, and give each output to `vfx_write(int, uint)`.
    std::string statements;
    std::size_t input_words;
    std::size_t output_words;
};

Shader calling_shader(Profile profile, const Shader& include_file, const Call& call);

/// Runs such a shader on `count` sets of inputs. Returns `output_words` for each.
Words run_calls(const Api& api, const Shader& shader, std::span<const std::uint32_t> inputs, std::size_t count,
                std::size_t output_words);

} // namespace vfxgen::opengl
