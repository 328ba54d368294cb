#include "vfxgen/run/opengl/calls.hpp"

namespace vfxgen::opengl {
namespace {

// A call has square blocks of pixels to itself. llvmpipe shades such a block at once, and Mesa 22 lets the lanes that
// go on looping overwrite what a loop left in the others. Each pixel makes the call, and keeps four words of it.
constexpr std::size_t block_side = 4;
constexpr std::size_t pixel_words = 4;
constexpr std::size_t block_words = block_side * block_side * pixel_words;
constexpr std::size_t blocks_in_row = word_picture_width / block_side;

constexpr std::string_view covering_triangle = R"(
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }
)";

constexpr std::string_view calling_text = R"({version}
// The least that a host may declare. The include file must state any precision that it needs.
precision mediump float;
#line 1
{file}
precision highp float;
precision highp int;
uniform highp usampler2D vfx_table;
layout(location = 0) out uvec4 vfx_pixel;
int vfx_first = 0;
int vfx_part = 0;

uint vfx_read(int vfx_word) {{
    int vfx_texel = vfx_first + vfx_word;
    return texelFetch(vfx_table, ivec2(vfx_texel % {table_width}, vfx_texel / {table_width}), 0).x;
}}

void vfx_write(int vfx_word, uint vfx_value) {{
    vfx_pixel[vfx_word % 4] = vfx_word / 4 == vfx_part ? vfx_value : vfx_pixel[vfx_word % 4];
}}

void main() {{
    ivec2 vfx_place = ivec2(gl_FragCoord.xy);
    int vfx_block = vfx_place.y / {side} * {blocks_in_row} + vfx_place.x / {side};
    vfx_first = vfx_block / {blocks_in_call} * {input_words};
    vfx_part = (vfx_block % {blocks_in_call} * {side} + vfx_place.y % {side}) * {side} + vfx_place.x % {side};
    vfx_pixel = uvec4(0u);
{statements}
}}
)";

std::size_t groups_of(std::size_t size, std::size_t count) { return (count + size - 1) / size; }

std::size_t blocks_in_call(std::size_t output_words) {
    return std::max<std::size_t>(1, groups_of(block_words, output_words));
}

/// Where the picture has a word of the blocks' words.
std::size_t place_in_picture(std::size_t word) {
    const std::size_t block = word / block_words;
    const std::size_t pixel = word % block_words / pixel_words;
    const std::size_t x = block % blocks_in_row * block_side + pixel % block_side;
    const std::size_t y = block / blocks_in_row * block_side + pixel / block_side;
    return (y * word_picture_width + x) * pixel_words + word % pixel_words;
}

} // namespace

Shader calling_shader(Profile profile, const Shader& include_file, const Call& call) {
    return {include_file.path,
            fmt::format(calling_text, fmt::arg("version", version_line(profile)), fmt::arg("file", include_file.text),
                        fmt::arg("table_width", max_texture_side), fmt::arg("side", block_side),
                        fmt::arg("blocks_in_row", blocks_in_row),
                        fmt::arg("blocks_in_call", blocks_in_call(call.output_words)),
                        fmt::arg("input_words", call.input_words), fmt::arg("statements", call.statements))};
}

Words run_calls(const Api& api, const Shader& shader, std::span<const std::uint32_t> inputs, std::size_t count,
                std::size_t output_words) {
    const Program program{.profile = api.profile,
                          .vertex = own_shader(api.profile, covering_triangle),
                          .fragment = shader,
                          .slots = {{"vfx_table", ir::ResourceKind::Texture, 0}}};
    const std::size_t input_words = count == 0 ? 0 : inputs.size() / count;
    const std::size_t blocks = blocks_in_call(output_words);
    const std::size_t picture_holds = max_texture_side / block_side * blocks_in_row / blocks;
    // Half the table is left for the calls that fill the last row of blocks.
    const std::size_t table_holds = std::size_t{max_texture_side} * max_texture_side / 2 / (input_words + 1);
    const std::size_t batch = std::max<std::size_t>(1, std::min(picture_holds, table_holds));

    Words outputs;
    for (std::size_t first = 0; first < count; first += batch) {
        const std::size_t calls = std::min(batch, count - first);
        const std::size_t block_rows = groups_of(blocks_in_row, calls * blocks);
        Words table;
        for (std::size_t call = 0; call < groups_of(blocks, block_rows * blocks_in_row); ++call) {
            // The spare blocks repeat the last input, which is known to be safe.
            const auto own = inputs.subspan((first + std::min(call, calls - 1)) * input_words, input_words);
            table.insert(table.end(), own.begin(), own.end());
        }
        const Words picture =
            api.driver.shade_words(program, std::move(table), static_cast<std::uint32_t>(block_rows * block_side));
        for (std::size_t call = 0; call < calls; ++call) {
            for (std::size_t word = 0; word < output_words; ++word) {
                outputs.push_back(picture[place_in_picture(call * blocks * block_words + word)]);
            }
        }
    }
    return outputs;
}

} // namespace vfxgen::opengl
