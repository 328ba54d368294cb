#include "vfxgen/targets/cross/shader_text.hpp"

#include "vfxgen/passes/column_major.hpp"
#include "vfxgen/passes/for_fxc.hpp"
#include "vfxgen/passes/hlsl_buffers.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cross/cross.hpp"

#include <fmt/core.h>

#include "vfxgen/ir/diagnostics.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/ir/walk.hpp"
#include "vfxgen/support/embedded.hpp"
#include "vfxgen/support/error.hpp"
#include <map>

namespace vfxgen::targets {
namespace {

void refuse_nested_arrays(const ir::Module& module) {
    const auto check = [&](ir::Type type, ir::Location at) {
        ir::walk_type(module, type, [&](ir::Type part) {
            if (part.is_array() && module.array(part).element.is_array()) {
                const std::string text = ir::render_diagnostic(
                    module, at, "error",
                    "OpenGL 3.3 and ES 3.0 have no arrays of arrays; put the inner array in a struct");
                throw Error(ExitStatus::BadInput, std::string(trim(text)));
            }
        });
    };
    const std::vector<bool> reached =
        ir::reachable_from(module, {static_cast<std::uint32_t>(module.functions.size() - 1)});
    for (std::size_t i = 0; i < reached.size(); ++i) {
        if (const ir::Function& function = module.functions[i]; reached[i]) {
            std::ranges::for_each(function.locals, [&](const ir::Variable& local) {
                check(local.type, local.at.line > 0 ? local.at : function.at);
            });
            ir::walk_exprs(function.body, [&](const ir::Expr& expr) { check(expr.type, function.at); });
        }
    }
}

void supply_bit_functions(std::vector<Chunk>& chunks) {
    bool is_needed = false;
    for (Chunk& chunk : chunks) {
        for (const std::string name : {"bitCount", "bitfieldReverse"}) {
            if (chunk.text.find(name + "(") != std::string::npos) {
                chunk.text = replace_word(chunk.text, name, "vfx_" + name);
                is_needed = true;
            }
        }
    }
    if (is_needed) {
        chunks.insert(std::ranges::find(chunks, Chunk::Kind::Function, &Chunk::kind),
                      {.text = std::string(embedded_text("templates/opengl_bits.glsl"))});
    }
}

} // namespace

std::vector<Chunk> print_shader(ir::Shader shader, Language language, const CrossNames& names) {
    if (is_opengl(language)) {
        refuse_nested_arrays(shader.module);
    }
    if (language == Language::Hlsl) {
        passes::avoid_hlsl_buffer_faults(shader.module); // First, for the next pass mends the steps of loops.
        passes::avoid_fxc_faults(shader.module);
    } else {
        passes::to_column_major(shader.module);
    }
    passes::end_with_returns(shader.module);
    std::map<std::string_view, std::string_view> docs;
    for (const ir::Function& function : shader.module.functions) {
        docs[function.name] = function.doc;
    }
    for (const ir::Struct& record : shader.module.structs) {
        docs[record.name] = record.doc;
    }
    std::vector<Chunk> chunks = tidy(cross_compile(shader, language, names));
    for (Chunk& chunk : chunks) {
        // `static` is what keeps two Metal libraries from clashing; the compiler inlines anyway.
        chunk.text =
            replace_all(std::move(chunk.text), "static inline __attribute__((always_inline))\n", "static inline ");
        if (chunk.name == "spvUnsafeArray") {
            chunk.text = "#ifndef VFX_UNSAFE_ARRAY\n#define VFX_UNSAFE_ARRAY\n" + chunk.text + "#endif\n";
        } else if (const auto doc = docs.find(chunk.name); doc != docs.end()) {
            chunk.text = doc_comment(doc->second) + chunk.text;
        }
    }
    if (is_opengl(language)) {
        supply_bit_functions(chunks);
    }
    return chunks;
}

std::string once_only(const std::string& text, const std::string& name, const std::string& prefix) {
    std::string code;
    for (const std::string& line : split(text, '\n')) {
        code += line.starts_with("///") ? "" : replace_all(line, prefix, "");
    }
    return fmt::format("#ifndef VFX_{0}_{1:08X}\n#define VFX_{0}_{1:08X}\n{2}#endif\n", name, stable_hash(code), text);
}

} // namespace vfxgen::targets
