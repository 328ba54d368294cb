#include "vfxgen/emit/shader_text.hpp"

#include "vfxgen/emit/cross.hpp"
#include "vfxgen/passes/column_major.hpp"
#include "vfxgen/passes/for_fxc.hpp"
#include "vfxgen/support/text.hpp"

#include <fmt/core.h>

#include <map>

namespace vfxgen::emit {

std::vector<Chunk> print_shader(ir::Shader shader, Language language, const CrossNames& names) {
    if (language == Language::Hlsl) {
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
    return chunks;
}

std::string once_only(const std::string& text, const std::string& name, const std::string& prefix) {
    std::string code;
    for (const std::string& line : split(text, '\n')) {
        code += line.starts_with("///") ? "" : replace_all(line, prefix, "");
    }
    return fmt::format("#ifndef VFX_{0}_{1:08X}\n#define VFX_{0}_{1:08X}\n{2}#endif\n", name, stable_hash(code), text);
}

} // namespace vfxgen::emit
