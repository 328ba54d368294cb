// The folder holds what HLSL, GLSL and MSL share: SPIRV-Cross prints them all, because the compilers of Direct3D and
// Metal already accept its output. It gets unoptimised SPIR-V with real names.
//
// What it prints is shaped by a better IR first, then by its options, then by its hooks. Files are put together from
// whole definitions. Only `cosmetic/` edits printed text, and the result means the same without that.
#pragma once

#include "vfxgen/targets/cross/chunks.hpp"
#include "vfxgen/targets/spirv/writer.hpp"
#include "vfxgen/targets/target.hpp"

namespace vfxgen::cross {

/// A shader as SPIRV-Cross is given it.
struct Printable {
    const ir::Shader& shader;
    spirv::Binary binary;
    spirv::Hints hints;
    std::string temporary_stem; ///< No name in the shader starts with it.
};

/// Defines a keyword as its default, unless the host has.
std::string keyword_macro(const ir::Global& keyword);

/// What one language tells the shared code.
struct Language {
    std::function<std::string(const Printable&)> compile;
    std::string_view constant_qualifier = "const";
    bool has_matrices_by_rows = false;
    /// Otherwise a half is a float with a qualifier.
    bool has_half_type = true;
    /// The kind of shader that an include file's functions are printed as part of.
    ir::Stage library_stage = ir::Stage::Compute;
    /// What an include file opens with.
    std::string_view library_opening{};
    std::string (*declare_keyword)(const ir::Global&) = keyword_macro;
};

/// The entry point that only makes SPIRV-Cross print other functions has this name, or one of the language's own.
bool is_entry_point(const Chunk& chunk);

/// Runs the target's passes on a shader whose matrices are by rows, and prints it with the source's doc comments and
/// the enums that it uses.
Chunks print_shader(ir::Shader shader, const targets::Target& target, const Language& language,
                    const targets::Unit& unit);

/// The same for the functions of a shader that meet other files: what those may define too is guarded, and all enums
/// are there.
Chunks print_shared(ir::Shader shader, const targets::Target& target, const Language& language,
                    const targets::Unit& unit);

/// The text of a file that holds one whole shader.
std::string entry_file(const Chunks& chunks, const targets::Unit& unit);

/// Wraps the text so that a second definition with that name and hash is skipped, and one with another hash clashes.
std::string once_only(const std::string& text, const std::string& name, std::uint32_t hash);

} // namespace vfxgen::cross
