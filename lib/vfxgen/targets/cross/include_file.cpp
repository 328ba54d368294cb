#include "vfxgen/targets/cross/include_file.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

namespace vfxgen::cross {
namespace {

/// SPIRV-Cross prints only what an entry point reaches.
ir::Shader calling_every_export(const ir::Module& module, ir::Stage stage) {
    ir::Function entry{{.name = "main"}};
    for (const std::uint32_t index : ir::exported_functions(module)) {
        std::vector<ir::Expr> arguments;
        for (const ir::Variable& parameter : module.functions[index].parameters()) {
            arguments.push_back(
                ir::add_local(entry, fmt::format("vfx_argument{}", entry.locals.size()), parameter.type));
        }
        entry.body.push_back({ir::StmtKind::Call, ir::list(ir::call(module, index, std::move(arguments)))});
    }
    ir::Shader shader{module, stage};
    // The stages are no part of the file, so the passes need not see them.
    const std::vector<bool> reached = ir::reachable_from(module, ir::exported_functions(module));
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (!reached[i]) {
            shader.module.functions[i] = {};
        }
    }
    shader.module.functions.push_back(std::move(entry));
    return shader;
}

bool belongs_to_entry(const Chunk& chunk) {
    const bool is_setting =
        chunk.kind == Chunk::Kind::Other &&
        (chunk.text.starts_with("layout(") || chunk.text.starts_with("precision ") || chunk.text.starts_with("using "));
    return is_entry_point(chunk) || is_setting ||
           (chunk.kind == Chunk::Kind::Directive && !chunk.text.starts_with("#extension"));
}

} // namespace

std::string include_file(const targets::Target& target, const Language& language, const targets::Unit& unit) {
    Chunks chunks = print_shared(calling_every_export(unit.module, language.library_stage), target, language, unit);
    std::erase_if(chunks, belongs_to_entry);
    const std::string code = chunks.empty() ? "// The source exports no function.\n" : join_chunks(chunks);
    // The hash keeps a file of the same name from another folder from being skipped in silence.
    return fmt::format("// {0}\n#ifndef VFX_INCLUDED_{1}_{2:08X}\n#define VFX_INCLUDED_{1}_{2:08X}\n#define "
                       "VFX_INCLUDED_{1}\n\n{3}{4}\n#endif\n",
                       targets::banner_of(unit), unit.identifier, stable_hash(code), language.library_opening, code);
}

} // namespace vfxgen::cross
