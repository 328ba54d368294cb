#include "vfxgen/targets/cross/include_file.hpp"

#include "vfxgen/ir/build.hpp"
#include "vfxgen/ir/signature.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cross/shader_text.hpp"
#include "vfxgen/targets/templates.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <set>

namespace vfxgen::targets {
namespace {

/// SPIRV-Cross prints only what an entry point reaches.
ir::Shader calling_every_export(const ir::Module& module, Language language) {
    ir::Function entry{{.name = "main"}};
    for (const std::uint32_t index : ir::exported_functions(module)) {
        std::vector<ir::Expr> arguments;
        for (const ir::Variable& parameter : module.functions[index].parameters()) {
            arguments.push_back(
                ir::add_local(entry, fmt::format("vfx_argument{}", entry.locals.size()), parameter.type));
        }
        entry.body.push_back({ir::StmtKind::Call, ir::list(ir::call(module, index, std::move(arguments)))});
    }
    ir::Shader shader{module, is_opengl(language) ? ir::Stage::Vertex : ir::Stage::Compute};
    shader.module.functions.push_back(std::move(entry));
    return shader;
}

/// What another generated file may define too: the structs, and exported functions that come from a header.
std::set<std::string> shared_names(const Unit& unit) {
    std::set<std::string> names;
    for (const ir::Struct& record : unit.module.structs) {
        if (!record.name.starts_with(unit.identifier + "_")) {
            names.insert(record.name);
        }
    }
    for (const ir::Function& function : unit.module.functions) {
        if (function.has(ir::Mark::Export) && function.at.file != 0) {
            names.insert(function.name);
        }
    }
    return names;
}

Chunk enumerators(const ir::Enumeration& enumeration, Language language) {
    const bool is_unsigned = enumeration.scalar == ir::Scalar::Uint;
    const char* qualifier = language == Language::Hlsl  ? "static const"
                            : language == Language::Msl ? "constant"
                                                        : "const";
    std::string text = doc_comment(enumeration.doc);
    for (const auto& [name, value] : enumeration.values) {
        text += fmt::format("{} {} {} = {}{};\n", qualifier, is_unsigned ? "uint" : "int", name, value,
                            is_unsigned ? "u" : "");
    }
    return {.text = once_only(text, enumeration.name, "///")};
}

bool belongs_to_entry(const Chunk& chunk) {
    return chunk.name == "main" || chunk.name == "main0" || chunk.name == "comp_main" ||
           chunk.text.starts_with("layout(") || chunk.text.starts_with("precision ") ||
           chunk.text.starts_with("using ") ||
           (chunk.kind == Chunk::Kind::Directive && !chunk.text.starts_with("#extension"));
}

} // namespace

std::string include_file(const Unit& unit, Language language) {
    const std::string prefix = unit.identifier + "_";
    const std::set<std::string> shared = shared_names(unit);
    std::vector<Chunk> chunks;
    for (const ir::Enumeration& enumeration : unit.module.enumerations) {
        chunks.push_back(enumerators(enumeration, language));
    }
    if (!ir::exported_functions(unit.module).empty()) {
        for (Chunk& chunk : print_shader(calling_every_export(unit.module, language), language, {prefix})) {
            if (shared.contains(chunk.name)) {
                chunk.text = once_only(chunk.text, chunk.name, prefix);
            }
            if (!belongs_to_entry(chunk)) {
                chunks.push_back(std::move(chunk));
            }
        }
    }
    const std::string code = join_chunks(chunks);
    return render_template("include", {{"banner", banner_of(unit)},
                                       {"guard", "VFX_INCLUDED_" + unit.identifier},
                                       {"metal", language == Language::Msl},
                                       {"code", code.empty() ? "// The source exports no function." : trim(code)}});
}

} // namespace vfxgen::targets
